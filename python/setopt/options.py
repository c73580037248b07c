"""The keyword options of the solvers."""
from __future__ import annotations

import numbers
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, Literal

import numpy as np

from . import arrays
from .errors import InputError

LINE_WIDTH = 72  # of the progress line, which is padded to cover the one before


@dataclass(frozen=True)
class Progress:
    """A snapshot of a running solve. `done` and `total` count minimizers, values or a front's regions."""

    phase: Literal["image", "minimizers", "values", "front"]
    vertices: int
    facets: int
    gap: float | None
    done: int
    total: int
    seconds: float
    minimality_gap: float | None = None

    def __str__(self) -> str:
        if self.phase == "front":
            return f"{self.seconds:.0f} s: {self.vertices} pieces of the front"
        counted = f", {self.done} of {self.total} {self.phase}" if self.total else ""
        return f"{self.seconds:.0f} s: {self.vertices} vertices, {self.facets} facets{counted}"


@dataclass(frozen=True)
class LogEntry:
    """One line of a solve's log. The message is for people, and its wording may change."""

    topic: Literal["presolve", "structure", "phase", "precision"]
    seconds: float
    message: str

    def __str__(self) -> str:
        return f"[{self.seconds:7.2f} s] {self.message}"


@dataclass
class Options:
    """Each field is a keyword of `solve`, and means what it does in C++. But `threads` is 0 here, for all cores.

    `progress` is True for a line on standard error, or a function that gets a `Progress` ten times a second.
    `log` is True for the log on standard error, or a function that gets each `LogEntry`.
    """

    method: Literal["fast", "textbook"] = "fast"
    algorithm: Literal["auto", "primal", "dual"] = "auto"
    epsilon: float = 0
    relative_epsilon: float = 0
    values: bool = True
    unbounded: bool = False
    multipliers: bool = False
    incidence: bool = False
    pre_images: bool = True
    conflict: bool = False
    threads: int = 0
    time_limit: float | None = None
    checkpoint: str | bytes | os.PathLike[str] = ""
    checkpoint_every: float | None = None
    progress: bool | Callable[[Progress], object] = False
    minimality_gap: float = 0
    log: bool | Callable[[LogEntry], object] = False
    presolve: bool = True
    decomposition: Literal["auto", "always", "never"] = "auto"
    supported: bool = False

    def __post_init__(self) -> None:
        for name, choices in (("method", ("fast", "textbook")), ("algorithm", ("auto", "primal", "dual")),
                              ("decomposition", ("auto", "always", "never"))):
            if getattr(self, name) not in choices:
                raise InputError(f"{name} must be one of {choices}, not {getattr(self, name)!r}")
        for field in fields(self):
            given, kind = getattr(self, field.name), str(field.type)
            if kind == "bool" and not isinstance(given, (bool, np.bool_)):
                raise TypeError(f"{field.name} must be True or False, not {given!r}")
            if kind == "float" or (kind == "float | None" and given is not None):
                setattr(self, field.name, arrays.number(field.name, given, False, may_be_infinite=True))
        if not isinstance(self.threads, numbers.Integral):
            raise TypeError(f"threads must be an integer, not {self.threads!r}")
        if not 0 <= self.threads <= 1024:
            raise InputError(f"threads must be from 0 to 1024, not {self.threads}")
        if not isinstance(self.checkpoint, (str, bytes, os.PathLike)):
            raise TypeError(f"checkpoint must be a path, not {self.checkpoint!r}")
        self.checkpoint = os.fsencode(self.checkpoint)
        for name, given in (("progress", self.progress), ("log", self.log)):
            if not isinstance(given, bool) and not callable(given):
                raise TypeError(f"{name} must be True, False or a function, not {given!r}")

    def report(self, snapshot: dict[str, Any]) -> None:
        """The native module calls this with the fields of a `Progress`."""
        if callable(self.progress):
            self.progress(Progress(**snapshot))
        elif self.progress:
            print(f"\r{Progress(**snapshot)!s:<{LINE_WIDTH}}", end="", file=sys.stderr, flush=True)

    def record(self, entry: dict[str, Any]) -> None:
        """The native module calls this with the fields of a `LogEntry`."""
        if callable(self.log):
            self.log(LogEntry(**entry))
        elif self.progress is True:  # the entry overwrites the progress line
            print(f"\r{LogEntry(**entry)!s:<{LINE_WIDTH}}", file=sys.stderr, flush=True)
        else:
            print(LogEntry(**entry), file=sys.stderr, flush=True)
