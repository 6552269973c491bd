"""Paths, and a method for each thing that one can be asked to move or to say."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy import empty, ndarray
from numpy.typing import ArrayLike, DTypeLike

from . import _arrays, _kernels, _native, _params
from ._arrays import F32, F64, Array
from ._kernels import POINTS, VISIBLE, Layout
from ._params import Values
from ._report import call
from ._runner import Recipe, Runner

if TYPE_CHECKING:
    from ._program import Program

Order = Literal["wxyz", "xyzw"]

# By their bits in xfold.h.
CLASSES = ("identity", "permutation", "rigid", "orthogonal", "similarity", "affine", "projective",
           "reflecting", "invertible")


class Path(Runner):
    """Coordinates in `source` go in, and coordinates in `target` come out.

    `Program.path` and `xfold.path` make one. It never changes, threads may share it, and it
    pickles.

    The methods that move data take anything that NumPy does, with any number of leading axes.
    float32 stays float32, and the rest becomes float64. `out` is an array for the result, and may
    be the input itself. Each param of the path is given by keyword, or in `params`, in the unit
    and order of its declaration. A scalar param may be an array, with a value for each record.
    """

    __module__ = "xfold"

    # ---- Moving data ----

    def points(self, points: ArrayLike, /, *, out: Array | None = None,
               params: Values | None = None, **named: ArrayLike) -> Array:
        """Positions, (..., 3). At an image end they are u, v and depth."""
        # _move's short way, less one call: on a single point, that is a tenth of the time.
        if out is params is None and not (named or self.params) and type(points) is ndarray:
            dtype = points.dtype
            kernel = self._settled.get((POINTS, dtype))
            if kernel is not None:
                result = _native.run_packed(kernel, b"", points, empty, dtype)
                if result is not None:
                    return result
        return self._move(POINTS, points, out, params, named)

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

    def orientations(self, quaternions: ArrayLike, /, *, order: Order,
                     body: tuple[str, str] | None = None, out: Array | None = None,
                     params: Values | None = None, **named: ArrayLike) -> Array:
        """Bodies' orientations, (..., 4).

        A body keeps its own axes, unless `body` names their convention before and after, as
        ("frd", "flu") does to go with a path from ned to enu.
        """
        if body is not None and (isinstance(body, str) or len(body) != 2):
            raise TypeError("body must be the names of two conventions")
        layout = Layout(_kernels.ORIENTATIONS, F64, order=_checked_order(order),
                        body=(body[0], body[1]) if body else (None, None))
        return self._move_any(layout, quaternions, out, params, named)

    def visible(self, points: ArrayLike, /, *, out: Array | None = None,
                params: Values | None = None, **named: ArrayLike) -> tuple[Array, Array]:
        """The points that land in the target's picture or clip volume, and their indices.

        They come as (kept, 3), in order. The indices count through `points.reshape(-1, 3)`. `out`
        has room for every point, (count, 3), and the result is its first rows.
        """
        array = _arrays.numbers(points, "points")
        shape = _arrays.leading_shape(array, (3,), "points")
        layout, values, rows = self._job(Layout(POINTS, F64, flags=VISIBLE), array, shape,
                                         _params.merged(params, named))
        written = _arrays.destination(out, (len(rows), 3), layout.dtype, array)
        indices = np.empty(len(rows), np.intp)
        kernel = self._kernels.for_job(layout, len(rows))
        kept = _native.run(kernel, values, rows, written, 0, indices)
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
            self._move(POINTS, self._as_points(array), written, params, named)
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
        shape = operator.index(height), operator.index(width), 2
        written = _arrays.destination(out, shape, result)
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
        layout = Layout(_kernels.NORMAL_MATRIX, F64, notation=self._plain_notation())
        return self._single(layout, 16, params, named).reshape(4, 4)

    def pose(self, *, order: Order, params: Values | None = None, **named: ArrayLike) -> Array:
        """Where the source stands in the target: a translation and a quaternion, 7 numbers."""
        quaternion = [3, 4, 5, 6] if _checked_order(order) == "wxyz" else [4, 5, 6, 3]
        numbers = np.frombuffer(call(_native.pose, self._with_every_value(params, named)), F64)
        return numbers[[0, 1, 2, *quaternion]] + 0.0

    def matrices(self, values: ArrayLike, /, *, out: Array | None = None) -> Array:
        """A `matrix` for each row of `values`, which has the numbers of `params` in order."""
        layout = Layout(_kernels.MATRICES, F64, notation=self._plain_notation())
        return self._batch(layout, (4, 4), values, out)

    def poses(self, values: ArrayLike, /, *, order: Order, out: Array | None = None) -> Array:
        """A `pose` for each row of `values`, which has the numbers of `params` in order."""
        layout = Layout(_kernels.POSES, F64, order=_checked_order(order))
        return self._batch(layout, (7,), values, out)

    def jacobian(self, *, params: Values | None = None, **named: ArrayLike) -> Array:
        """6 rows, and a column for one unit of each of `params`.

        They are the velocity of the source's origin, and then its angular velocity in radians, in
        the target's axes.
        """
        layout = Layout(_kernels.JACOBIAN, F64)
        return self._single(layout, 6 * len(self.params), params, named).reshape(6, -1)

    def pose_and_jacobian(self, *, order: Order, params: Values | None = None,
                          **named: ArrayLike) -> tuple[Array, Array]:
        """`pose` and `jacobian` from one kernel, which shares their work."""
        layout = Layout(_kernels.POSE, F64, order=_checked_order(order), with_jacobian=True)
        both = self._single(layout, 7 + 6 * len(self.params), params, named)
        return both[:7], both[7:].reshape(6, -1)

    def jacobians(self, values: ArrayLike, /, *, out: Array | None = None) -> Array:
        """A `jacobian` for each row of `values`, which has the numbers of `params` in order."""
        return self._batch(Layout(_kernels.JACOBIANS, F64), (6, len(self.params)), values, out)

    def classes(self, *, tolerance: float = 1e-6, params: Values | None = None,
                **named: ArrayLike) -> frozenset[str]:
        """Such as "rigid" and "affine": those that hold whatever the params left out may be."""
        bits = call(_native.classes, self._with_values(_params.merged(params, named)), tolerance)
        return frozenset(name for bit, name in enumerate(CLASSES) if bits >> bit & 1)

    def reverses_winding(self, *, params: Values | None = None, **named: ArrayLike) -> bool | None:
        """Whether triangles need their corners reversed. None outside space, or if unknown."""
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
        return np.asarray(np.dstack([u, v, np.where(depths == 0, np.nan, depths)]), F64)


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
