"""From whatever a caller passes to memory that a kernel can read and write."""

import itertools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array = NDArray[Any]
Shape = tuple[int, ...]
Members = tuple[tuple[str, int, np.dtype[Any]], ...]  # of a record: name, offset and type

F32: np.dtype[Any] = np.dtype(np.float32)
F64: np.dtype[Any] = np.dtype(np.float64)
WIDEST_ROW = 1024  # in bytes; beyond that, a copy costs no more than reading in place


def numbers(values: ArrayLike, what: str) -> Array:
    """An array of real numbers, with no copy where there need be none."""
    mask = getattr(values, "mask", None) if isinstance(values, np.ndarray) else None
    if mask is not None and mask.tobytes().strip(b"\0"):
        raise TypeError(f"{what} has masked entries: fill them, as with .filled(np.nan)")
    array = np.asarray(values)
    if array.dtype.names:
        from numpy.lib import recfunctions  # slow to import, and seldom needed
        array = recfunctions.structured_to_unstructured(array)
    if array.dtype.kind == "O" and all(hasattr(item, "__float__") for item in array.flat):
        array = array.astype(F64)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{what} must be real numbers, not {array.dtype}")
    return array


def working_type(array: Array) -> np.dtype[Any]:
    """float32 stays, in this machine's byte order, and all else becomes float64."""
    return F32 if array.dtype.char == "f" else F64


def float_type(dtype: DTypeLike) -> np.dtype[Any]:
    chosen = np.dtype(dtype)
    if chosen not in (F32, F64):
        raise TypeError(f"dtype must be float32 or float64, not {chosen}")
    return chosen


def leading_shape(array: Array, record: Shape, what: str) -> Shape:
    """How the records are arranged. An empty list has none."""
    if array.shape[-len(record):] == record:
        return array.shape[:-len(record)]
    if array.shape == (0,):
        return array.shape
    advice = ""
    if array.ndim == 2 and array.shape[:1] == record:
        advice = ": if each column is one, pass its .T"
    elif len(record) == 1 and array.ndim > 1 and array.shape[-1] > record[0]:
        advice = f": pass the columns that you mean, such as [..., :{record[0]}]"
    wanted = ", ".join(map(str, record))
    raise ValueError(f"{what} must have the shape (..., {wanted}), not {array.shape}{advice}")


def packed(array: Array, dtype: np.dtype[Any]) -> Array:
    if array.dtype == dtype and array.flags.c_contiguous and array.flags.aligned:
        return array
    return np.array(array, dtype, order="C")


def rows(array: Array, width: int, dtype: np.dtype[Any]) -> tuple[Array, int]:
    """A row for each record; and their stride if they are read in place from wider rows, or 0."""
    table = array.reshape(-1, width)
    stride, step = table.strides
    if (table.dtype == dtype and len(table) > 1 and step == dtype.itemsize
            and width * step < stride <= WIDEST_ROW):
        return table, stride
    return packed(table, dtype), 0


def with_columns(table: Array, columns: dict[str, Array]) -> tuple[Array, Members]:
    """Packed records, each a row of the table and then its number from each column."""
    types = [working_type(column) for column in columns.values()]
    record = np.dtype([("", table.dtype, table.shape[1:]), *(("", dtype) for dtype in types)])
    records = np.empty(len(table), record)
    for index, part in enumerate([table, *columns.values()]):
        records[f"f{index}"] = part
    offsets = itertools.accumulate([table.shape[1] * table.itemsize, *(t.itemsize for t in types)])
    return records, tuple(zip(columns, offsets, types))


def _is_same_memory(a: Array, b: Array) -> bool:
    same_steps = all(n < 2 or x == y for n, x, y in zip(a.shape, a.strides, b.strides))
    return (a.shape == b.shape and a.dtype == b.dtype and same_steps
            and a.__array_interface__["data"][0] == b.__array_interface__["data"][0])


def _overlap(a: Array, b: Array) -> bool:
    try:
        return bool(np.shares_memory(a, b, max_work=1_000_000))
    except RuntimeError:  # NumPy found it too hard to tell
        return True


def _check_out(out: object, shape: Shape, dtype: np.dtype[Any], source: Array | None) -> None:
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
    if out.dtype != dtype:
        raise TypeError(f"out must be {dtype}, as the result is, not {out.dtype}")
    if out.shape != shape:
        raise ValueError(f"out must have the shape {shape}, not {out.shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    if source is not None and _overlap(out, source) and not _is_same_memory(out, source):
        raise ValueError("out partly overlaps the input: it must be the input itself, or apart")


def destination(out: Array | None, shape: Shape, dtype: np.dtype[Any],
                source: Array | None = None) -> Array:
    """Where a kernel is to write: `out` itself if it is packed, or else a new array."""
    if out is not None:
        _check_out(out, shape, dtype, source)
        if out.flags.c_contiguous and out.flags.aligned:
            return out
    return np.empty(shape, dtype)


def deliver(written: Array, out: Array | None) -> Array:
    """The result, given the array that `destination` chose."""
    if out is None or out is written:
        return written
    out[...] = written
    return out
