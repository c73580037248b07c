"""Checks numeric arguments, and converts them to arrays of floats or of Fractions."""
from __future__ import annotations

import itertools
import math
import numbers
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

from . import _native
from .errors import InputError

Array = NDArray[Any]
Number = Union[float, Fraction]
#: A NumPy array or nested lists. A matrix may also be one of SciPy's sparse ones.
Numbers = Any


def native(exact: bool) -> Any:
    return _native.fractions if exact else _native.floats


def is_nested(item: object) -> bool:
    return isinstance(item, Sequence) and not isinstance(item, (str, bytes))


def has_fractions(*given: Numbers) -> bool:
    """SymPy's and gmpy2's rationals count too."""
    def has(item: Numbers) -> bool:
        if type(item) in (int, float):  # the usual case, and quick to tell
            return False
        if isinstance(item, numbers.Number):
            return isinstance(item, numbers.Rational) and not isinstance(item, numbers.Integral)
        if hasattr(item, "__array__"):
            plain = item.values if isinstance(item, Rows) else np.asarray(item)
            return plain.dtype == object and any(map(has, plain.flat))
        return is_nested(item) and any(map(has, item))
    return any(map(has, given))


def refuse_masked(name: str, given: Numbers) -> None:
    """NumPy's conversions would take the value that lies under a mask, also from a row in a list."""
    for part in (given, *given) if is_nested(given) else (given,):
        if isinstance(part, np.ma.MaskedArray) and np.any(part.mask):
            raise InputError(f"{name} has masked entries; say what they mean with .filled(value)")


def labels(given: Numbers, axis: int) -> list[Any]:
    """Those of a pandas object along an axis; none for anything else."""
    axes = given.axes if hasattr(given, "iloc") else []
    return list(axes[axis]) if axis < len(axes) else []


def same_order(**named: Sequence[Any]) -> None:
    """Entries are matched by position. That is surely not meant if they have the same labels in another order."""
    for (first, own), (second, other) in itertools.combinations(named.items(), 2):
        if list(own) != list(other) and Counter(own) == Counter(other):
            raise InputError(f"{first} and {second} have the same labels in different orders; reindex one of them")


def digits(given: Any) -> str:
    """The shortest decimal for a float. NumPy's `str` depends on its print options."""
    return np.format_float_scientific(given) if isinstance(given, np.floating) else str(given)


def number(name: str, given: object, exact: bool, may_be_infinite: bool = False) -> Number:
    """If exact, a float means the decimal that it prints as: 0.1 is 1/10."""
    if isinstance(given, numbers.Rational):
        return Fraction(int(given.numerator), int(given.denominator)) if exact else float(given)
    if not isinstance(given, (numbers.Real, Decimal)):
        raise TypeError(f"{name} must hold real numbers, not {type(given).__name__}")
    if math.isnan(given) or (math.isinf(given) and not may_be_infinite):
        raise InputError(f"{name} holds {given}, but must be finite")
    if not exact or math.isinf(given):
        return float(given)
    return Fraction(digits(given))


def array(name: str, given: Numbers, shape: Sequence[int | None], exact: bool, may_be_infinite: bool = False) -> Array:
    """A copy of that shape, in which None stands for any length."""
    refuse_masked(name, given)
    given = given.toarray() if hasattr(given, "tocsr") else given
    if exact and hasattr(given, "iloc") and given.ndim == 2 and len(set(given.dtypes)) > 1:
        given = given.astype(object)  # else a column of floats rounds the integers of another
    plain = np.asarray(given) if hasattr(given, "__array__") else np.array(given, dtype=object)
    if plain.dtype.kind not in "biufO":
        raise TypeError(f"{name} must hold real numbers, not {plain.dtype}")
    if plain.dtype == object and any(isinstance(entry, (list, tuple, np.ndarray)) for entry in plain.flat):
        refuse_masked(name, list(plain.flat))
        raise InputError(f"the rows of {name} differ in length")
    if plain.dtype == object or exact or (np.isnan(plain) if may_be_infinite else ~np.isfinite(plain)).any():
        entries = plain.astype(int).flat if plain.dtype == bool else plain.flat
        plain = np.array([number(name, entry, exact, may_be_infinite) for entry in entries],
                         object).reshape(plain.shape)
    if plain.shape == (0,) and len(shape) == 2 and shape[1] is not None:
        plain = plain.reshape(0, shape[1])
    if plain.ndim != len(shape) or any(size not in (None, own) for size, own in zip(shape, plain.shape)):
        wanted = ", ".join("any" if size is None else str(size) for size in shape)
        raise InputError(f"{name} has the shape {plain.shape}, but needs ({wanted})")
    return np.array(plain, dtype=object if exact else float, order="C")


def limits(name: str, given: Numbers, count: int, exact: bool) -> Array:
    """One pair for all or one each, with None for no limit."""
    refuse_masked(name, given)
    pairs = np.array(given, dtype=float if getattr(given, "dtype", None) == np.float64 else object)
    pairs = np.tile(pairs, (count, 1)) if pairs.shape == (2,) else pairs.reshape(0, 2) if pairs.size == 0 else pairs
    if pairs.shape != (count, 2):
        raise InputError(f"{name} must be one pair (lower, upper), or {count} of them")
    if pairs.dtype == object:
        for side, absent in zip(pairs.T, (-math.inf, math.inf)):
            side[[own is None for own in side]] = absent
    checked = array(name, pairs, (count, 2), exact, may_be_infinite=True)
    if (checked[:, 0] == math.inf).any() or (checked[:, 1] == -math.inf).any():
        raise InputError(f"{name} has a lower limit of infinity, or an upper one of minus infinity")
    return checked


def linprog_bounds(given: Numbers, count: int, exact: bool) -> Array:
    """In any form that `scipy.optimize.linprog` takes, where NaN is no limit too; or a `scipy.optimize.Bounds`."""
    if hasattr(given, "keep_feasible"):
        given = np.stack(np.broadcast_arrays(given.lb, given.ub), axis=-1)
    refuse_masked("bounds", given)
    sides = np.array(given, dtype=object)
    if given is None or (sides.size == 0 and count > 0):
        return limits("bounds", (0, None), count, exact)
    np.place(sides, [isinstance(side, (float, np.floating)) and math.isnan(side) for side in sides.flat], None)
    return limits("bounds", sides.ravel() if sides.shape in ((1, 2), (2, 1)) else sides, count, exact)


def right_side(name: str, given: Numbers, count: int, exact: bool) -> Array:
    """As `scipy.optimize.linprog` takes one: also as a row, a column, or for one constraint a number."""
    refuse_masked(name, given)
    shape = given.shape if hasattr(given, "shape") else np.array(given, dtype=object).shape
    is_line = math.prod(shape) == count and sum(size != 1 for size in shape) <= 1
    return array(name, given, shape if is_line else (count,), exact).reshape(count)


def names(name: str, given: Sequence[str] | None, count: int) -> list[str]:
    if given is None or len(given) == 0:
        return []
    if isinstance(given, str) or not all(isinstance(entry, str) for entry in given):
        raise TypeError(f"{name} must be a list of strings")
    if len(given) != count:
        raise InputError(f"{name} has {len(given)} entries, but needs {count}")
    return list(given)


@dataclass(frozen=True, eq=False, repr=False)
class Rows:
    """Sparse rows that act like a matrix: `rows[i]` is an array, and `numpy.asarray(rows)` has them all."""

    starts: Array
    indices: Array
    values: Array
    width: int
    hidden: int = 0  #: so many last columns are not shown

    @staticmethod
    def of(name: str, given: Numbers, width: int, exact: bool) -> Rows:
        if (isinstance(given, Rows) or hasattr(given, "tocsr")) and given.shape[1:] != (width,):
            raise InputError(f"{name} has the shape {given.shape}, but needs (any, {width})")
        if isinstance(given, Rows) and not given.hidden:
            return replace(given, values=array(name, given.values, (None,), exact))
        if hasattr(given, "tocsr"):
            sparse = given.tocsr().sorted_indices()
            return Rows(sparse.indptr, sparse.indices, array(name, sparse.data, (None,), exact), width)
        dense = array(name, given, (None, width), exact)
        rows, columns = np.nonzero(dense)
        return Rows(np.searchsorted(rows, np.arange(len(dense) + 1)), columns, dense[rows, columns], width)

    def above(self, other: Rows) -> Rows:
        return Rows(np.append(self.starts, other.starts[1:] + self.starts[-1]), np.append(self.indices, other.indices),
                    np.append(self.values, other.values), self.width)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self), self.width - self.hidden

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, numbers.Integral):
            return self.__array__()[index]
        row = range(len(self))[int(index)]
        dense = np.full(self.width, Fraction(0) if self.values.dtype == object else 0.0)
        own = slice(self.starts[row], self.starts[row + 1])
        np.add.at(dense, self.indices[own], self.values[own])
        return dense[:self.shape[1]]

    def __iter__(self) -> Iterator[Array]:
        return (self[row] for row in range(len(self)))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(list(self), dtype or self.values.dtype).reshape(self.shape)

    def __repr__(self) -> str:
        return f"<{len(self)} sparse rows of {self.shape[1]} entries>"
