"""What stands behind a Path's methods: its handle, its params and its kernels."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy import empty, ndarray
from numpy.typing import ArrayLike

from . import _arrays, _kernels, _native, _params
from ._arrays import F64, Array, Shape
from ._declarations import Frame, Param, frame_of, param_of
from ._kernels import BACKENDS, Kernels, Layout, Quantity
from ._params import Values
from ._report import call

if TYPE_CHECKING:
    from ._program import Program


class Recipe(NamedTuple):
    """All that makes a path, beside its program. With no target, `source` names a chain."""

    source: str
    target: str | None
    facing: str | None = None
    backend: str = "auto"
    settings: tuple[tuple[str, bytes], ...] = ()


class Job(NamedTuple):
    """Records that are ready for a kernel."""

    layout: Layout
    values: bytes
    rows: Array


class Runner:
    source: Frame
    target: Frame
    lens_count: int
    params: tuple[Param, ...]
    """Those that each call must give, in order of declaration."""

    def __init__(self, program: Program | None, recipe: Recipe) -> None:
        if recipe.backend not in BACKENDS:
            raise ValueError(f"backend must be 'auto', 'jit' or 'portable', not {recipe.backend!r}")
        self._program = program
        self._recipe = recipe
        self._handle = self._fold(recipe.settings)
        source, target, self.lens_count, params = _native.describe_path(self._handle)
        self.source, self.target = frame_of(source), frame_of(target)
        self._bound = frozenset(name for name, _ in recipe.settings)
        self.params = tuple(param_of(row) for row in params if row[0] not in self._bound)
        self._kernels = Kernels(self._handle, recipe.backend)
        self._settled = self._kernels.settled

    # ---- Params ----

    def _fold(self, settings: tuple[tuple[str, bytes], ...]) -> _native.Path:
        source, target, facing, *_ = self._recipe
        if self._program is None:
            return call(_native.path_of_conventions, source, target, facing)
        handle = call(_native.find_path, self._program._handle, source, target)
        for name, value in settings:
            call(_native.set_param, handle, name, value)
        return handle

    def _unbound(self, values: Values) -> Values:
        if self._bound and not self._bound.isdisjoint(values):
            raise TypeError(f"param {min(self._bound & values.keys())!r} is already bound")
        return values

    def _with_values(self, values: Values) -> _native.Path:
        settings = _params.settings(self._program, self._unbound(values))
        return self._fold(self._recipe.settings + settings) if settings else self._handle

    def _with_every_value(self, params: Values | None, named: Values) -> _native.Path:
        values = _params.merged(params, named)
        handle = self._with_values(values)
        _params.require(self.params, values)
        return handle

    def _pack(self, params: Values | None, named: Values, dtype: np.dtype[Any]) -> bytes:
        return _params.pack(self._program, self.params,
                            self._unbound(_params.merged(params, named)), dtype)

    # ---- Kernels ----

    def _move(self, quantity: Quantity, records: ArrayLike, out: Array | None,
              params: Values | None, named: Values) -> Array:
        # The short way, for when the call itself is most of the cost.
        if out is None and type(records) is ndarray:
            dtype = records.dtype
            kernel = self._settled.get((quantity, dtype))
            if kernel is not None:
                values = b""
                if named or params is not None or self.params:
                    if self._per_record(_params.merged(params, named)):
                        return self._move_any(Layout(quantity, F64), records, out, params, named)
                    values = self._pack(params, named, dtype)
                result = _native.run_packed(kernel, values, records, empty, dtype)
                if result is not None:
                    return result
        return self._move_any(Layout(quantity, F64), records, out, params, named)

    def _move_any(self, layout: Layout, records: ArrayLike, out: Array | None,
                  params: Values | None, named: Values) -> Array:
        quantity = layout.quantity
        before, after = quantity.before, quantity.after
        array = _arrays.numbers(records, quantity.inputs)
        if array.shape[-1:] == (9,) and quantity is _kernels.COVARIANCES:
            before = after = (9,)
        shape = _arrays.leading_shape(array, before, quantity.inputs)
        job = self._job(layout, array, shape, _params.merged(params, named))
        written = _arrays.destination(out, shape + after, job.layout.dtype, array)
        _native.run(self._kernels.for_job(job.layout, len(job.rows)), job.values, job.rows, written)
        if job.layout == Layout(quantity, job.layout.dtype) and before == after:
            self._kernels.offer_short_way(job.layout)
        return _arrays.deliver(written, out)

    def _per_record(self, values: Values) -> list[str]:
        """The scalar params that are given a value for each record."""
        return [param.name for param in self.params if param.count == 1
                and type(value := values.get(param.name, 0.0)) is not float and np.ndim(value) > 0]

    def _job(self, layout: Layout, array: Array, shape: Shape, values: Values) -> Job:
        dtype = _arrays.working_type(array)
        rows, stride = _arrays.rows(array, math.prod(layout.quantity.before), dtype)
        columns = {name: _params.column(name, values[name], shape)
                   for name in self._per_record(values)}
        members: _arrays.Members = ()
        if columns:
            rows, members = _arrays.with_columns(rows, columns)
            stride = rows.itemsize
            values = {name: value for name, value in values.items() if name not in columns}
        widest = F64 if any(member[2] == F64 for member in members) else dtype
        passed = [param for param in self.params if param.name not in columns]
        out_stride = stride and math.prod(layout.quantity.after) * dtype.itemsize
        layout = layout._replace(dtype=dtype, stride=stride, out_stride=out_stride, members=members)
        return Job(layout, _params.pack(self._program, passed, self._unbound(values), widest), rows)

    def _single(self, layout: Layout, count: int, params: Values | None, named: Values) -> Array:
        values = self._pack(params, named, F64)
        written = np.empty(count)
        _native.run(self._kernels.for_job(layout, 1), values, b"", written)
        return written

    def _batch(self, layout: Layout, record: Shape, values: ArrayLike,
               out: Array | None) -> Array:
        if not (self._program and self.params):
            raise TypeError("this path has no params, so it has no result for each set of them")
        array = _arrays.numbers(values, "values")
        dtype = _arrays.working_type(array)
        sets, shape = _params.prepare_sets(self._program, self.params, array)
        written = _arrays.destination(out, shape + record, dtype, array)
        if out is not None and np.may_share_memory(sets, out):  # a 7-joint arm's poses, in place
            sets = sets.copy()
        kernel = self._kernels.for_job(layout._replace(dtype=dtype), len(sets))
        _native.run(kernel, _arrays.packed(sets, dtype), b"", written)
        return _arrays.deliver(written, out)
