"""Whole-process wall or processor time, and peak memory, which GNU time reports."""
from __future__ import annotations

import os
import resource
import shutil
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path


@dataclass(frozen=True)
class Command:
    """It runs in an empty folder, and has succeeded if it exits with 0 and leaves the file `product` there."""

    name: str
    arguments: Sequence[str | Path]
    product: str
    count_vertices: Callable[[Path], int]
    own_seconds: Callable[[Path], float] | None = None  # from the product, if only a part of the process counts
    by_processor: bool = False  # time and limit are user plus system time, which other load disturbs less
    keep: Path | None = None  # a folder that gets the files of a successful run


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float = 0.0
    vertices: int = 0
    cut_off: bool = False
    failed: bool = False

    @property
    def finished(self) -> bool:
        return not (self.cut_off or self.failed)

    def __str__(self) -> str:
        return "failed" if self.failed else f"> {self.seconds:g}" if self.cut_off else f"{self.seconds:.3g}"


def end_group(leader: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def group_seconds(leader: int) -> float:
    """The processor time so far of the living processes in this one's group."""
    ticks = 0
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            fields = path.read_text().rpartition(")")[2].split()
            if int(fields[2]) == leader:
                ticks += int(fields[11]) + int(fields[12])
    return ticks / os.sysconf("SC_CLK_TCK")


def cut_off(leader: int, limit: float, by_processor: bool, has_ended: threading.Event, is_cut: threading.Event) -> None:
    """Not by RLIMIT_CPU, which on a virtual machine can strike well before the reported time reaches the limit."""
    left = limit
    while not has_ended.wait(left):
        left = limit - group_seconds(leader) if by_processor else 0
        if left <= 0:
            is_cut.set()
            end_group(leader)
            return


def run_once(command: Command, limit: float, count: bool = False) -> Timing:
    with tempfile.TemporaryDirectory() as scratch:
        memory, product = Path(scratch, "kilobytes"), Path(scratch, command.product)
        clock = children_seconds if command.by_processor else time.perf_counter
        start = clock()
        process = subprocess.Popen(["time", "-f", "%M", "-o", memory, *command.arguments], cwd=scratch,
                                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)
        # Popen.wait(timeout) polls, which would blur short runs.
        has_ended, is_cut = threading.Event(), threading.Event()
        threading.Thread(target=cut_off, args=(process.pid, limit, command.by_processor, has_ended, is_cut)).start()
        try:
            process.wait()
            seconds = clock() - start
        finally:
            has_ended.set()
            if process.returncode is None:
                end_group(process.pid)
        if is_cut.is_set() or seconds >= limit:
            return Timing(limit, cut_off=True)
        if process.returncode != 0 or not product.exists():
            return Timing(seconds, failed=True)
        if command.keep:
            shutil.copytree(scratch, command.keep, dirs_exist_ok=True)
        seconds = command.own_seconds(product) if command.own_seconds else seconds
        return Timing(seconds, int(memory.read_text()) / 1000, command.count_vertices(product) if count else 0)


def summarize(runs: list[Timing]) -> Timing:
    if not runs[-1].finished:
        return runs[-1]
    return replace(runs[0], seconds=statistics.median(run.seconds for run in runs),
                   megabytes=max(run.megabytes for run in runs))


def compare(commands: Sequence[Command], repeats: int, limit: float) -> list[Timing]:
    """The median times of interleaved runs. A command that fails or is cut off does not run again."""
    runs = [[run_once(command, limit, count=True)] for command in commands]
    for _ in range(repeats - 1):
        for command, earlier in zip(commands, runs):
            if earlier[-1].finished:
                earlier.append(run_once(command, limit))
    return [summarize(earlier) for earlier in runs]


def fastest(commands: Sequence[Command], limit: float) -> Command | None:
    """Races the commands under a cut-off that grows until one finishes, so that no slow one is waited for."""
    allowed, winner, best = min(2.0, limit), None, limit
    while commands:
        slower = []
        for command in commands:
            timing = run_once(command, min(allowed, best))
            if timing.finished:
                winner, best = command, timing.seconds
            elif timing.cut_off:
                slower.append(command)
        if winner or allowed >= limit:
            break
        commands, allowed = slower, min(4 * allowed, limit)
    return winner
