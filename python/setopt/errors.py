"""The exceptions and warnings. A wrong type raises TypeError, and a lack of memory MemoryError."""
import re
import sys
import warnings
from collections.abc import Iterable
from typing import Any

#: The library's messages name the program's options. These are the arguments that do the same here.
ARGUMENTS = {
    "--minimize or --maximize": "objectives=", "--exact, or setopt::Rational": "exact=True", "--exact": "exact=True",
    "--relax": "relax=True", "--decisions": "decisions=", "--free": "free=", "--onto": "onto=", "--within": "within=",
    "--minimize": "objectives=", "--maximize": "objectives=", "--minimizer N": "number=",
    "--numbered": "to_frame(numbered=True)", "--output that ends with .lp, .mps or .vlp": "LP, MPS or .vlp file"}
OPTION = re.compile(rf"(?<![^ (])({'|'.join(ARGUMENTS)})(?![\w/'-]|\.\w)( (?='))?")


def reworded(message: str) -> str:
    return OPTION.sub(lambda option: ARGUMENTS[option[1]], message)


def warn(messages: Iterable[str], category: type[Warning] = UserWarning) -> None:
    """At the line that has called the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith("setopt."):
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(reworded(message), category, stacklevel=level)


class Error(Exception):
    """The base of setopt's own exceptions."""


class InputError(Error, ValueError):
    """Bad data. The message names the argument, or the file and the line."""


class NumericalError(Error, ArithmeticError):
    """An answer that floats cannot hold."""


class Undecided(NumericalError):
    """`verify` can neither confirm nor refute a result."""


class Interrupted(Error, TimeoutError):
    """The time limit has ended a function before its answer was whole."""


class Unfinished(Interrupted):
    """The time limit has ended `evaluate` or `choose`. `answer` is the `Evaluation` or the `SetResult` so far."""

    def __init__(self, answer: Any) -> None:
        super().__init__(answer)
        self.answer = answer

    def __str__(self) -> str:
        return "stopped before the answer was complete"
