"""Convex polyhedra, in both representations."""
from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from . import arrays, plotting
from .arrays import Array, Number, Numbers, labels, same_order
from .errors import InputError


class Polyhedron:
    """An immutable convex polyhedron. Its lists are irredundant and sorted, with one item a row.

    `y in p`, `p <= q` and `p == q` compare sets; `p & q` intersects them, and `p + q` is their Minkowski sum.
    """

    _names: Sequence[str] = ()  # of the coordinates

    def __init__(self, native: Any) -> None:
        """Use `from_inequalities` or `from_generators`."""
        self._native = native
        self.exact = isinstance(native, arrays.native(True).Polyhedron)

    @staticmethod
    def from_inequalities(A: Numbers, b: Numbers, E: Numbers = (), e: Numbers = (), *,
                          exact: bool | None = None) -> Polyhedron:
        """All y with A @ y >= b and E @ y == e."""
        exact = arrays.has_fractions(A, b, E, e) if exact is None else exact
        same_order(A=labels(A, 0), b=labels(b, 0))
        same_order(E=labels(E, 0), e=labels(e, 0))
        same_order(A=labels(A, 1), E=labels(E, 1))
        A = arrays.array("A", A, (None, None), exact)
        E = arrays.array("E", E, (None, A.shape[1]), exact)
        b, e = arrays.array("b", b, (len(A),), exact), arrays.array("e", e, (len(E),), exact)
        return Polyhedron(arrays.native(exact).from_inequalities(A, b, E, e))

    @staticmethod
    def from_generators(points: Numbers, directions: Numbers = (), lines: Numbers = (), *,
                        exact: bool | None = None) -> Polyhedron:
        """The convex hull of the points, plus the cone of the directions, plus the span of the lines."""
        exact = arrays.has_fractions(points, directions, lines) if exact is None else exact
        same_order(points=labels(points, 1), directions=labels(directions, 1), lines=labels(lines, 1))
        points = arrays.array("points", points, (None, None), exact)
        shape = (None, points.shape[1])
        return Polyhedron(arrays.native(exact).from_generators(
            points, arrays.array("directions", directions, shape, exact), arrays.array("lines", lines, shape, exact)))

    def _list(self, name: str) -> Array:
        rows: Array = getattr(self._native, name)()
        rows.flags.writeable = False
        return rows

    @cached_property
    def vertices(self) -> Array:
        """One point of each minimal face."""
        return self._list("vertices")

    @cached_property
    def directions(self) -> Array:
        return self._list("directions")

    @cached_property
    def lines(self) -> Array:
        return self._list("lines")

    @cached_property
    def facets(self) -> Array:
        """Rows [*w, t] for w @ y >= t."""
        return self._list("facets")

    @cached_property
    def equations(self) -> Array:
        """Rows [*w, t] for w @ y == t."""
        return self._list("equations")

    @property
    def ambient_dimension(self) -> int:
        return int(self._native.ambient_dimension())

    @property
    def dimension(self) -> int:
        """The dimension of the affine hull; -1 for the empty set."""
        return int(self._native.dimension())

    @property
    def is_empty(self) -> bool:
        return bool(self._native.is_empty())

    def contains(self, y: Numbers) -> bool:
        """Whether it holds a point, or all of another polyhedron."""
        if isinstance(y, Polyhedron):
            return bool(self._native.holds_set(self._partner(y)))
        return bool(self._native.holds_point(arrays.array("y", y, (self.ambient_dimension,), self.exact)))

    def support(self, w: Numbers) -> Number | None:
        """The largest w @ y; None if there is no largest."""
        largest: Number | None = self._native.support(arrays.array("w", w, (self.ambient_dimension,), self.exact))
        return largest

    def volume(self) -> Number | None:
        """The volume; None if it is infinite."""
        volume: Number | None = self._native.volume()
        return volume

    def largest_ball(self) -> tuple[Array, float] | None:
        """A Chebyshev centre and its radius; None if the set is empty, or holds balls of any size."""
        ball: tuple[Array, float] | None = self._native.largest_ball()
        return ball

    def convex_hull(self, other: Polyhedron) -> Polyhedron:
        """The closed convex hull of the union."""
        return Polyhedron(self._native.convex_hull(self._partner(other)))

    def plot(self, ax: Any = None, *, title: str | None = None, labels: Sequence[str] | None = None,
             **style: Any) -> Any:
        """Draws it on Matplotlib's axes, and returns those. From four dimensions on, its vertices on parallel axes."""
        labels = plotting.axis_labels(labels, self._names, self.ambient_dimension)
        return plotting.annotate(plotting.plot(self, ax, style), title, labels)

    def _partner(self, other: Polyhedron) -> Any:
        if not isinstance(other, Polyhedron):
            raise TypeError(f"other must be a setopt.Polyhedron, not {type(other).__name__}")
        if other.exact != self.exact:
            raise InputError("other must be exact if, and only if, this polyhedron is")
        return other._native

    def __contains__(self, y: Numbers) -> bool:
        return self.contains(y)

    def __le__(self, other: Polyhedron) -> bool:
        return bool(self._partner(other).holds_set(self._native))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polyhedron):
            return NotImplemented
        return self <= other <= self

    def __and__(self, other: Polyhedron) -> Polyhedron:
        return Polyhedron(self._native.intersection(self._partner(other)))

    def __add__(self, other: Polyhedron) -> Polyhedron:
        return Polyhedron(self._native.minkowski_sum(self._partner(other)))

    def __reduce__(self) -> tuple[Any, ...]:
        generators = (self.vertices, self.directions, self.lines)
        deferred = self._native.has_deferred_facets()
        return _restored, (self.exact, generators if deferred else (*generators, self.facets, self.equations))

    def __repr__(self) -> str:
        return f"<Polyhedron in {self.ambient_dimension} dimensions with {len(self.vertices)} vertices>"

    @property
    def _can_be_drawn(self) -> bool:
        return self.ambient_dimension > 1 and not self._native.has_deferred_facets() and not self.is_empty

    def _repr_svg_(self) -> str | None:
        return str(self._native.svg(list(self._names))) if self._can_be_drawn else None


def _restored(exact: bool, lists: tuple[Array, ...]) -> Polyhedron:
    native = arrays.native(exact)
    return Polyhedron(native.from_lists(lists) if len(lists) > 3 else native.from_generators(*lists))
