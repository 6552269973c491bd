"""What a program declares: conventions, frames and params."""

from __future__ import annotations

from dataclasses import dataclass

from . import _native


@dataclass(frozen=True)
class Convention:
    """What coordinates mean. `kind` is "space", "clip" or "image", and `unit` is in metres."""

    name: str
    description: str
    kind: str
    unit: float
    row_vectors: bool
    column_major: bool
    first_pixel: float


@dataclass(frozen=True)
class Frame:
    """`parent` is the next frame towards its tree's root. `size` is (width, height), in pixels."""

    name: str
    convention: Convention
    parent: str | None
    size: tuple[int, int] | None


@dataclass(frozen=True)
class Param:
    """A "scalar", "vector", "quaternion", "rigid matrix" or "affine matrix", of `count` numbers.

    A quaternion has an `order`, and a matrix the `notation` of the convention of that name.
    """

    name: str
    count: int
    kind: str
    unit: str | None
    order: str | None
    notation: str | None


def convention_of(fields: _native.Convention) -> Convention:
    name, description, kind, unit, row_vectors, column_major, first_pixel = fields
    return Convention(name, description, ("space", "clip", "image")[kind], unit, row_vectors,
                      column_major, first_pixel)


def frame_of(fields: _native.Frame) -> Frame:
    name, convention, parent, width, height = fields
    return Frame(name, convention_of(convention), parent, (width, height) if width else None)


def param_of(fields: _native.Param) -> Param:
    name, count, kind, unit, order, notation = fields
    kinds = "scalar", "vector", "quaternion", "rigid matrix", "affine matrix"
    return Param(name, count, kinds[kind], unit, (None, "wxyz", "xyzw")[order], notation)
