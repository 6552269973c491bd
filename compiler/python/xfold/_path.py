"""Paths, and a method for each thing that one can be asked to move or to say."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy import empty, ndarray
from numpy.typing import ArrayLike, DTypeLike

from . import _arrays, _kernels, _native, _params
from ._arrays import F32, F64, Array
from ._declarations import Frame, Param, frame_of, param_of
from ._kernels import BACKENDS, VISIBLE, Kernels, Layout, Quantity
from ._params import Values
from ._report import call

if TYPE_CHECKING:
    from ._program import Program

Order = Literal["wxyz", "xyzw"]

# By their bits in xfold.h.
CLASSES = ("identity", "permutation", "rigid", "orthogonal", "similarity", "affine", "projective",
           "reflecting", "invertible")


class Recipe(NamedTuple):
    """All that makes a path, beside its program. With no target, `source` names a chain."""

    source: str
    target: str | None
    facing: str | None = None
    backend: str = "auto"
    settings: tuple[tuple[str, bytes], ...] = ()


class Path:
    """Coordinates in `source` go in, and coordinates in `target` come out.

    `Program.path` and `xfold.path` make one. It never changes, threads may share it, and it pickles.

    The methods that move data take anything that NumPy does, with any number of leading axes.
    float32 stays float32, and the rest becomes float64. `out` is an array for the result, and may
    be the input itself. Each param of the path is given by keyword, or in `params`, in the unit
    and order of its declaration.
    """

    __module__ = "xfold"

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

    # ---- Moving data ----

    def points(self, points: ArrayLike, /, *, out: Array | None = None,
               params: Values | None = None, **named: ArrayLike) -> Array:
        """Positions, (..., 3). At an image end they are u, v and depth."""
        return self._move(_kernels.POINTS, points, out, params, named)

    def directions(self, directions: ArrayLike, /, *, out: Array | None = None,
                   params: Values | None = None, **named: ArrayLike) -> Array:
        """Differences of positions, such as velocities, (..., 3). No translation acts on them."""
        return self._move(_kernels.DIRECTIONS, directions, out, params, named)

    def normals(self, normals: ArrayLike, /, *, out: Array | None = None,
                params: Values | None = None, **named: ArrayLike) -> Array:
        """Unit normals of surfaces, (..., 3)."""
        return self._move(_kernels.NORMALS, normals, out, params, named)

    def tangents(self, tangents: ArrayLike, /, *, out: Array | None = None,
                 params: Values | None = None, **named: ArrayLike) -> Array:
        """Unit tangents, each with the sign of its bitangent, (..., 4)."""
        return self._move(_kernels.TANGENTS, tangents, out, params, named)

    def homogeneous(self, vectors: ArrayLike, /, *, out: Array | None = None,
                    params: Values | None = None, **named: ArrayLike) -> Array:
        """Homogeneous coordinates, (..., 4), with no division."""
        return self._move(_kernels.HOMOGENEOUS, vectors, out, params, named)

    def axials(self, axials: ArrayLike, /, *, out: Array | None = None,
               params: Values | None = None, **named: ArrayLike) -> Array:
        """Axial vectors, such as angular velocities, (..., 3)."""
        return self._move(_kernels.AXIALS, axials, out, params, named)

    def planes(self, planes: ArrayLike, /, *, out: Array | None = None,
               params: Values | None = None, **named: ArrayLike) -> Array:
        """Planes, as the a, b, c and d of a x + b y + c z + d = 0, (..., 4)."""
        return self._move(_kernels.PLANES, planes, out, params, named)

    def covariances(self, covariances: ArrayLike, /, *, out: Array | None = None,
                    params: Values | None = None, **named: ArrayLike) -> Array:
        """Covariances of positions, (..., 3, 3) or (..., 9)."""
        return self._move(_kernels.COVARIANCES, covariances, out, params, named)

    def rays(self, pixels: ArrayLike, /, *, out: Array | None = None,
             params: Values | None = None, **named: ArrayLike) -> Array:
        """From pixels, (..., 2), to the unit directions that they see, (..., 3)."""
        return self._move(_kernels.RAYS, pixels, out, params, named)

    def pixels(self, pixels: ArrayLike, /, *, out: Array | None = None,
               params: Values | None = None, **named: ArrayLike) -> Array:
        """From pixels of one image to those of another, (..., 2), where depth does not matter."""
        return self._move(_kernels.PIXELS, pixels, out, params, named)

    def visible(self, points: ArrayLike, /, *, out: Array | None = None,
                params: Values | None = None, **named: ArrayLike) -> tuple[Array, Array]:
        """The points that land in the target's picture or clip volume, and their indices.

        They come as (kept, 3), in order. The indices count through `points.reshape(-1, 3)`. `out`
        has room for every point, (count, 3), and the result is its first rows.
        """
        array = _arrays.numbers(points, "points")
        count = math.prod(_arrays.leading_shape(array, (3,), "points"))
        dtype = _arrays.working_type(array)
        values = self._pack(params, named, dtype)
        written = _arrays.destination(out, (count, 3), dtype, array)
        rows, stride = _arrays.rows(array, 3, dtype)
        layout = Layout(_kernels.POINTS, dtype, stride, stride and 3 * dtype.itemsize, VISIBLE)
        indices = np.empty(count, np.intp)
        kept = _native.run(self._kernels.for_job(layout, count), values, rows, written, 0, indices)
        if out is not None and out is not written:
            out[:kept] = written[:kept]
        return (written if out is None else out)[:kept], indices[:kept]

    def depth_image(self, depths: ArrayLike, /, *, dtype: DTypeLike = None,
                    out: Array | None = None, params: Values | None = None,
                    **named: ArrayLike) -> Array:
        """From (height, width) depths, in the source's unit, to (height, width, 3) points.

        A depth of 0 gives NaN. `dtype` chooses the result's type, as for float32 from uint16.
        """
        array = _arrays.numbers(depths, "depths")
        if array.ndim != 2:
            raise ValueError(f"depths must have the shape (height, width), not {array.shape}")
        self._check_size(array.shape[1], array.shape[0])
        result = _arrays.working_type(array) if dtype is None else _arrays.float_type(dtype)
        values = self._pack(params, named, result)
        written = _arrays.destination(out, (*array.shape, 3), result, array)
        pixel_type = np.dtype(np.uint16) if np.can_cast(array.dtype, np.uint16) else F32
        layout = Layout(_kernels.DEPTH_IMAGE, result, pixel_type=pixel_type)
        if result == F32 or np.can_cast(array.dtype, pixel_type):
            _native.run(self._kernels.for_job(layout, array.size), values,
                        _arrays.packed(array, pixel_type), written, array.shape[1])
        else:  # the kernel reads no wider pixels, so these go as points
            self._kernels.for_job(layout, 0)
            self._move(_kernels.POINTS, self._as_points(array), written, params, named)
        return _arrays.deliver(written, out)

    def pixel_map(self, width: int | None = None, height: int | None = None, *,
                  dtype: DTypeLike = np.float32, out: Array | None = None,
                  params: Values | None = None, **named: ArrayLike) -> Array:
        """For each pixel of the source, its (u, v) in the target: (height, width, 2).

        The size is the source's own, where it states one. To straighten a picture with `cv2.remap`,
        the path is from the straight image to the raw one.
        """
        if width is None and height is None and self.source.size:
            width, height = self.source.size
        if width is None or height is None:
            raise TypeError(f"give width and height, or give {self.source.name} a size")
        result = _arrays.float_type(dtype)
        values = self._pack(params, named, result)
        written = _arrays.destination(out, (operator.index(height), operator.index(width), 2), result)
        kernel = self._kernels.for_job(Layout(_kernels.PIXEL_MAP, result), written.size // 2)
        _native.run(kernel, values, b"", written, width)
        return _arrays.deliver(written, out)

    # ---- The transform itself ----

    def matrix(self, *, params: Values | None = None, **named: ArrayLike) -> Array:
        """What the path folds to: 4 by 4, float64, for column vectors."""
        entries = call(_native.matrix, self._with_every_value(params, named))
        return np.frombuffer(entries, F64).reshape(4, 4).copy()

    def normal_matrix(self, *, params: Values | None = None, **named: ArrayLike) -> Array:
        """The inverse transpose of `matrix`."""
        values = self._pack(params, named, F64)
        layout = Layout(_kernels.NORMAL_MATRIX, F64, notation=self._plain_notation())
        written = np.empty((4, 4))
        _native.run(self._kernels.for_job(layout, 1), values, b"", written)
        return written

    def pose(self, *, order: Order, params: Values | None = None, **named: ArrayLike) -> Array:
        """Where the source stands in the target: a translation and a quaternion, 7 numbers."""
        quaternion = [3, 4, 5, 6] if _checked_order(order) == "wxyz" else [4, 5, 6, 3]
        numbers = np.frombuffer(call(_native.pose, self._with_every_value(params, named)), F64)
        return numbers[[0, 1, 2, *quaternion]] + 0.0

    def matrices(self, values: ArrayLike, /, *, out: Array | None = None) -> Array:
        """A `matrix` for each row of `values`, which has the numbers of `params` in order."""
        layout = Layout(_kernels.MATRICES, F64, notation=self._plain_notation())
        return self._batch(layout, values, out)

    def poses(self, values: ArrayLike, /, *, order: Order, out: Array | None = None) -> Array:
        """A `pose` for each row of `values`, which has the numbers of `params` in order."""
        layout = Layout(_kernels.POSES, F64, order=_checked_order(order))
        return self._batch(layout, values, out)

    def classes(self, *, tolerance: float = 1e-6, params: Values | None = None,
                **named: ArrayLike) -> frozenset[str]:
        """Such as "rigid" and "affine": those that hold whatever the params left out may be."""
        bits = call(_native.classes, self._with_values(_params.merged(params, named)), tolerance)
        return frozenset(name for bit, name in enumerate(CLASSES) if bits >> bit & 1)

    def reverses_winding(self, *, params: Values | None = None, **named: ArrayLike) -> bool | None:
        """Whether triangles need their corners reversed. None outside space, or if params decide."""
        winding = call(_native.winding, self._with_values(_params.merged(params, named)))
        return {1: False, 2: True}.get(winding)

    def explain(self, *, params: Values | None = None, **named: ArrayLike) -> str:
        """The path link by link, and in words, as `xfold explain` prints it."""
        return call(_native.explain, self._with_values(_params.merged(params, named)))

    def bind(self, *, params: Values | None = None, **named: ArrayLike) -> Path:
        """A new path with these params folded in as constants. It has kernels of its own."""
        settings = _params.settings(self._program, self._unbound(_params.merged(params, named)))
        return Path(self._program, self._recipe._replace(settings=self._recipe.settings + settings))

    @property
    def backends(self) -> tuple[str, ...]:
        """For each kernel that has been made so far, "jit" or "portable"."""
        return self._kernels.backends()

    def __repr__(self) -> str:
        return f"<xfold.Path {self.source.name} -> {self.target.name}>"

    def __reduce__(self) -> tuple[Callable[..., Path], tuple[Any, ...]]:
        return _restore, (self._program, tuple(self._recipe))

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
            kernel = self._kernels.settled.get((quantity, dtype))
            if kernel is not None:
                needed = named or params is not None or self.params
                values = self._pack(params, named, dtype) if needed else b""
                result = _native.run_packed(kernel, values, records, empty, dtype)
                if result is not None:
                    return result
        return self._move_any(quantity, records, out, params, named)

    def _move_any(self, quantity: Quantity, records: ArrayLike, out: Array | None,
                  params: Values | None, named: Values) -> Array:
        what, before, after = quantity.inputs, quantity.before, quantity.after
        array = _arrays.numbers(records, what)
        if array.shape[-1:] == (9,) and quantity is _kernels.COVARIANCES:
            before = after = (9,)
        shape = _arrays.leading_shape(array, before, what) + after
        dtype = _arrays.working_type(array)
        values = self._pack(params, named, dtype)
        written = _arrays.destination(out, shape, dtype, array)
        rows, stride = _arrays.rows(array, math.prod(before), dtype)
        layout = Layout(quantity, dtype, stride, stride and math.prod(after) * dtype.itemsize)
        _native.run(self._kernels.for_job(layout, len(rows)), values, rows, written)
        if not stride and before == after:
            self._kernels.offer_short_way(layout)
        return _arrays.deliver(written, out)

    def _batch(self, layout: Layout, values: ArrayLike, out: Array | None) -> Array:
        if not (self._program and self.params):
            raise TypeError("this path has no params, so it has just one matrix and one pose")
        array = _arrays.numbers(values, "values")
        dtype = _arrays.working_type(array)
        sets, shape = _params.prepare_sets(self._program, self.params, array)
        written = _arrays.destination(out, shape + layout.quantity.after, dtype, array)
        if out is not None and np.may_share_memory(sets, out):  # a 7-joint arm's poses, in place
            sets = sets.copy()
        kernel = self._kernels.for_job(layout._replace(dtype=dtype), len(sets))
        _native.run(kernel, _arrays.packed(sets, dtype), b"", written)
        return _arrays.deliver(written, out)

    def _plain_notation(self) -> str:
        """A convention for column vectors, row by row. A file may have redefined any one name."""
        known = self._program.conventions.values() if self._program else ()
        return next((convention.name for convention in known if convention.kind == "space"
                     and not convention.row_vectors and not convention.column_major), "ros")

    def _check_size(self, width: int, height: int) -> None:
        if self.source.size not in (None, (width, height)):
            raise ValueError(f"the depths are {width} by {height} pixels, but the size of "
                             f"{self.source.name} is {self.source.size}")

    def _as_points(self, depths: Array) -> Array:
        """Each pixel as (u, v, depth)."""
        first = self.source.convention.first_pixel
        v, u = np.indices(depths.shape) + first
        return np.stack([u, v, np.where(depths == 0, np.nan, depths)], axis=-1).astype(F64)


def _checked_order(order: str) -> str:
    if order not in ("wxyz", "xyzw"):
        raise ValueError(f"order must be 'wxyz' or 'xyzw', not {order!r}")
    return order


@functools.lru_cache(maxsize=64)
def _restore(program: Program | None, recipe: tuple[Any, ...]) -> Path:
    """A worker that is sent one path many times compiles it once."""
    return Path(program, Recipe(*recipe))


def path(source: str, target: str, *, facing: str | None = None, backend: str = "auto") -> Path:
    """The path between two built-in conventions, such as "blender" and "unity".

    Where just one uses compass words, `facing` says which way the other's forward points: "north",
    "east", "south" or "west". `backend` is as for `Program.path`.
    """
    return _restore(None, (source, target, facing, backend, ()))
