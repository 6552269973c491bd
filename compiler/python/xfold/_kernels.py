"""A path's kernels: each made on first use, and moved to the JIT once that repays."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import F32, F64, Members, Shape
from ._report import call

# The numbers here are those of xfold.h, which never change.
BACKENDS = {"auto": 0, "jit": 1, "portable": 2}
ORDERS = {None: 0, "wxyz": 1, "xyzw": 2}
TYPES = {F32: 0, F64: 1, np.dtype(np.uint16): 2}
VISIBLE = 4


@dataclass(frozen=True, eq=False)
class Quantity:
    """`before` and `after` are the shapes of a record, and `inputs` is what errors call them."""

    number: int
    inputs: str = ""
    before: Shape = ()
    after: Shape = ()


POINTS = Quantity(0, "points", (3,), (3,))
DIRECTIONS = Quantity(1, "directions", (3,), (3,))
NORMALS = Quantity(2, "normals", (3,), (3,))
TANGENTS = Quantity(3, "tangents", (4,), (4,))
HOMOGENEOUS = Quantity(4, "vectors", (4,), (4,))
AXIALS = Quantity(5, "axials", (3,), (3,))
PLANES = Quantity(6, "planes", (4,), (4,))
COVARIANCES = Quantity(7, "covariances", (3, 3), (3, 3))
DEPTH_IMAGE = Quantity(8)
MATRICES = Quantity(10)
NORMAL_MATRIX = Quantity(11)
POSE = Quantity(12)
POSES = Quantity(13)
RAYS = Quantity(14, "pixels", (2,), (3,))
PIXELS = Quantity(15, "pixels", (2,), (2,))
PIXEL_MAP = Quantity(16)
ORIENTATIONS = Quantity(17, "quaternions", (4,), (4,))
JACOBIAN = Quantity(18)
JACOBIANS = Quantity(19)


class Layout(NamedTuple):
    quantity: Quantity
    dtype: np.dtype[Any]
    stride: int = 0
    out_stride: int = 0
    flags: int = 0
    pixel_type: np.dtype[Any] = F32
    order: str | None = None
    notation: str | None = None
    body: tuple[str | None, str | None] = None, None
    members: Members = ()
    with_jacobian: bool = False

    def fields(self) -> _native.Layout:
        return (self.quantity.number, self.with_jacobian, TYPES[self.dtype], self.stride,
                self.out_stride, self.flags, TYPES[self.pixel_type], ORDERS[self.order],
                self.notation, *self.body,
                tuple((name, offset, TYPES[dtype]) for name, offset, dtype in self.members))


@dataclass
class _Entry:
    kernel: _native.Kernel
    settled: bool
    calls: int = 0
    records: int = 0

    def is_busy(self) -> bool:
        """A kernel that has been called this often will be called again."""
        return (self.calls >= 500 or (self.calls >= 10 and self.records >= 1_000_000)
                or _native.repays_jit(self.records))


class Kernels:
    """Threads may share one. It takes no lock, so a fork leaves none held."""

    def __init__(self, path: _native.Path, backend: str) -> None:
        self._path = path
        self._backend = backend
        self._entries: dict[Layout, _Entry] = {}
        # For the short way through Path: the final kernels for packed records.
        self.settled: dict[tuple[Quantity, np.dtype[Any]], _native.Kernel] = {}

    def for_job(self, layout: Layout, records: int) -> _native.Kernel:
        entry = self._entries.get(layout)
        if entry is None:
            first = "portable" if self._backend == "auto" else self._backend
            kernel = call(_native.make_kernel, self._path, layout.fields(), BACKENDS[first])
            entry = self._entries.setdefault(layout, _Entry(kernel, self._backend != "auto"))
        if not entry.settled:
            entry.calls += 1
            entry.records += records
            if entry.is_busy():
                entry.settled = True  # first, so that other threads do not compile it too
                entry.kernel = call(_native.make_kernel, self._path, layout.fields(),
                                    BACKENDS["auto"], warn=False)
        return entry.kernel

    def offer_short_way(self, layout: Layout) -> None:
        entry = self._entries[layout]
        if entry.settled:
            self.settled[layout.quantity, layout.dtype] = entry.kernel

    def backends(self) -> tuple[str, ...]:
        return tuple("jit" if _native.is_jit(entry.kernel) else "portable"
                     for entry in list(self._entries.values()))
