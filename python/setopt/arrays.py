"""Checks numeric arguments, and converts them to arrays of floats or of Fractions."""
from __future__ import annotations

import math
import numbers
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


def has_fractions(*given: Numbers) -> bool:
    def has(item: Numbers) -> bool:
        if isinstance(item, np.ndarray):
            return item.dtype == object and any(map(has, item.flat))
        return any(map(has, item)) if isinstance(item, (list, tuple)) else isinstance(item, Fraction)
    return any(map(has, given))


def number(name: str, given: object, exact: bool, may_be_infinite: bool = False) -> Number:
    """If exact, a float means the decimal that it prints as: 0.1 is 1/10."""
    if isinstance(given, numbers.Rational):
        return Fraction(int(given.numerator), int(given.denominator)) if exact else float(given)
    if not isinstance(given, (numbers.Real, Decimal)):
        raise TypeError(f"{name} must hold real numbers, not {type(given).__name__}")
    if math.isnan(given) or (math.isinf(given) and not may_be_infinite):
        raise InputError(f"{name} holds {given}, but must be finite")
    return Fraction(str(given)) if exact and math.isfinite(given) else float(given)


def array(name: str, given: Numbers, shape: Sequence[int | None], exact: bool, may_be_infinite: bool = False) -> Array:
    """A copy of that shape, in which None stands for any length."""
    given = given.toarray() if hasattr(given, "tocsr") else given
    plain = np.asarray(given) if hasattr(given, "__array__") else np.array(given, dtype=object)
    if plain.dtype.kind not in "biufO":
        raise TypeError(f"{name} must hold real numbers, not {plain.dtype}")
    if plain.dtype == object and any(isinstance(entry, (list, tuple, np.ndarray)) for entry in plain.flat):
        raise InputError(f"the rows of {name} differ in length")
    if plain.dtype == object or exact or not np.isfinite(plain).all():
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
    """As `scipy.optimize.linprog` takes bounds: one pair for all or one each, with None for no limit."""
    pairs = np.array(given, dtype=object)
    pairs = np.tile(pairs, (count, 1)) if pairs.shape == (2,) else pairs.reshape(0, 2) if pairs.size == 0 else pairs
    if pairs.shape != (count, 2):
        raise InputError(f"{name} must be one pair (lower, upper), or {count} of them")
    sides = [[-math.inf if lower is None else lower, math.inf if upper is None else upper] for lower, upper in pairs]
    checked = array(name, sides, (count, 2), exact, may_be_infinite=True)
    if (checked[:, 0] == math.inf).any() or (checked[:, 1] == -math.inf).any():
        raise InputError(f"{name} has a lower limit of infinity, or an upper one of minus infinity")
    return checked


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
        if isinstance(given, Rows):
            return replace(given, values=array(name, given.values, (None,), exact))
        if hasattr(given, "tocsr"):
            sparse = given.tocsr().sorted_indices()
            if sparse.shape[1] != width:
                raise InputError(f"{name} has the shape {sparse.shape}, but needs (any, {width})")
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
