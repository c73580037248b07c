"""The exceptions. A wrong type raises TypeError, and a lack of memory MemoryError."""


class Error(Exception):
    """The base of setopt's own exceptions."""


class InputError(Error, ValueError):
    """Bad data. The message names the argument, or the file and the line."""


class NumericalError(Error, ArithmeticError):
    """An answer that floats cannot hold."""


class Undecided(NumericalError):
    """`verify` can neither confirm nor refute a result."""


class Interrupted(Error, TimeoutError):
    """The time limit has ended a function that has no partial answer."""
