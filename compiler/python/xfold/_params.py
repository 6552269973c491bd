"""The values that a caller gives for params: checked, and set out as a kernel takes them."""

from __future__ import annotations

import difflib
import math
import struct
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import F32, F64, Array, Shape, leading_shape, numbers
from ._declarations import Param
from ._report import call

if TYPE_CHECKING:
    from ._program import Program

Values = Mapping[str, ArrayLike]

CHECKED_KINDS = "quaternion", "rigid matrix", "affine matrix"


def merged(params: Values | None, named: Values) -> Values:
    """Those of `params=`, and those given by keyword."""
    if params is None:
        return named
    if not isinstance(params, Mapping):
        raise TypeError(f"params must map names to values, not be a {type(params).__name__}")
    if twice := params.keys() & named.keys():
        raise TypeError(f"param {min(twice)!r} is given twice")
    return {**params, **named}


def declared(program: Program | None, name: str) -> Param:
    """The param of that name. It need not be on the path, so one pose of a robot serves for all."""
    known = program.params if program else {}
    if name not in known:
        close = difflib.get_close_matches(str(name), known, 1)
        advice = f"; did you mean {close[0]!r}?" if close else ""
        raise TypeError(f"there is no param {name!r}{advice}")
    return known[name]


def require(params: Iterable[Param], values: Values) -> None:
    if missing := [repr(param.name) for param in params if param.name not in values]:
        raise TypeError(f"the path depends on {', '.join(missing)}: give each param a value, "
                        "by keyword or in params={...}")


def numbers_of(program: Program, param: Param, value: ArrayLike) -> Array:
    """One value as float64, in the order that the param stores it."""
    array = numbers(value, f"param {param.name!r}")
    if param.notation and array.shape == (4, 4):
        array = array.T if program.conventions[param.notation].column_major else array
    elif array.shape != (param.count,) and (array.shape, param.count) != ((), 1):
        wanted = {1: "one number", 16: "4 by 4, or 16 numbers"}.get(
            param.count, f"{param.count} numbers")
        raise ValueError(f"param {param.name!r} must be {wanted}, not of the shape {array.shape}")
    return np.array(array, F64, order="C").reshape(param.count)


def column(name: str, value: ArrayLike, shape: Shape) -> Array:
    """A scalar param's value for each of the records, which are arranged in `shape`."""
    array = numbers(value, f"param {name!r}")
    if array.ndim != len(shape) or any(n not in (1, full) for n, full in zip(array.shape, shape)):
        raise ValueError(f"param {name!r} must be one number, or one for each record in the shape "
                         f"{shape}, not {array.shape}")
    return np.broadcast_to(array, shape).reshape(-1)


def settings(program: Program | None, values: Values) -> tuple[tuple[str, bytes], ...]:
    """For values that are folded in, which the library checks."""
    params = [declared(program, name) for name in values]
    return tuple((param.name, numbers_of(program, param, values[param.name]).tobytes())
                 for param in params if program)


def _prepare(program: Program, param: Param, values: Array) -> None:
    """A kernel trusts its params, so a rotation is checked and snapped first."""
    if param.kind in CHECKED_KINDS:
        call(_native.prepare_values, program._handle, param.name, param.count, values)


def _checked(program: Program, param: Param, value: ArrayLike) -> Sequence[float]:
    found: Sequence[float]
    if param.count == 1 and type(value) in (float, int):
        found = [value]  # type: ignore[list-item]
    else:
        array = numbers_of(program, param, value)
        _prepare(program, param, array)
        found = array.tolist()
    if not all(map(math.isfinite, found)):
        raise ValueError(f"param {param.name!r} is not finite")
    return found


def pack(program: Program | None, params: Sequence[Param], values: Values,
         dtype: np.dtype[Any]) -> bytes:
    """One set of values, for a call."""
    if len(values) != len(params) or any(param.name not in values for param in params):
        for name in values:
            declared(program, name)
        require(params, values)
    found = [number for param in params if program
             for number in _checked(program, param, values[param.name])]
    try:
        return struct.pack(f"={len(found)}{'f' if dtype == F32 else 'd'}", *found)
    except (OverflowError, struct.error):
        raise ValueError(f"a param is too large for {dtype}") from None


def prepare_sets(program: Program, params: Sequence[Param], sets: Array) -> tuple[Array, Shape]:
    """Many sets of values, each all the params' numbers in order: as a table, and their shape."""
    width = sum(param.count for param in params)
    names = ", ".join(param.name for param in params)
    shape = leading_shape(sets, (width,), f"the values of ({names})")
    table = sets.reshape(-1, width)
    if any(param.kind in CHECKED_KINDS for param in params):
        ends = np.cumsum([param.count for param in params])
        parts = [np.array(part, F64, order="C") for part in np.split(table, ends[:-1], axis=1)]
        for param, part in zip(params, parts):
            _prepare(program, param, part)
        table = np.hstack(parts)
    return table, shape
