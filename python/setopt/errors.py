"""The exceptions. A wrong type raises TypeError, and a lack of memory MemoryError."""
from typing import Any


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
