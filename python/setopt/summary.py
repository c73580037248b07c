"""Finding one's way in a large model."""
from __future__ import annotations

from dataclasses import dataclass

from . import _native, arrays
from .problem import Problem, relaxation_of

#: The least and the greatest magnitude of the numbers that are not 0; both are 0 if there is none.
Range = tuple[float, float]


@dataclass(frozen=True)
class Summary:
    """A problem's sizes, kinds of variables and ranges of numbers, and the names that fit a pattern."""

    rows: int
    equations: int
    free_rows: int
    variables: int
    integers: int
    binaries: int
    semis: int
    nonzeros: int
    coefficients: Range
    right_sides: Range
    bounds: Range
    objectives: dict[str, Range]
    row_names: list[str]
    variable_names: list[str]


def info(problem: Problem, pattern: str | None = None) -> Summary:
    """What `setopt info` prints. The names are those that hold the pattern, in any case; * stands for any text."""
    own = relaxation_of(problem)
    if pattern is not None and not isinstance(pattern, str):
        raise TypeError(f"pattern must be a string, not {type(pattern).__name__}")

    def fitting(names: list[str]) -> list[str]:
        return [] if pattern is None else [names[k] for k in _native.names_like(names, pattern)]

    fields = arrays.native(own.exact).summarize(own)
    fields.update({name: tuple(fields[name].values()) for name in ("coefficients", "right_sides", "bounds")},
                  objectives={name: tuple(ends.values()) for name, ends in zip(own.objectives, fields["objectives"])})
    return Summary(**fields, row_names=fitting(own.constraints), variable_names=fitting(own.variables))
