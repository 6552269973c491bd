#!/usr/bin/env python3
"""Calls libxfold on a NumPy array through ctypes: a lidar on a turret, at two headings.

    python3 lidar_to_world.py [PATH/TO/libxfold.so]
"""

import ctypes
import sys
import weakref
from ctypes import c_char_p, c_int, c_size_t, c_void_p

import numpy as np
from numpy.typing import ArrayLike, NDArray

RIG = """
param heading : deg
frame world : enu
frame lidar : ros in world facing north { yaw right heading; translate 2 m up }
kernel lidar_to_world : lidar -> world { points; type f64 }
"""

BACKEND_AUTO = 0

# Each function's result, then its arguments.
SIGNATURES = {
    "xfold_report_new": (c_void_p, []),
    "xfold_report_text": (c_char_p, [c_void_p]),
    "xfold_report_free": (None, [c_void_p]),
    "xfold_load_text": (c_void_p, [c_char_p, c_char_p, c_size_t, c_void_p]),
    "xfold_program_free": (None, [c_void_p]),
    "xfold_kernel_by_name": (c_void_p, [c_void_p, c_char_p, c_int, c_void_p]),
    "xfold_kernel_describe": (c_void_p, [c_void_p]),
    "xfold_kernel_run": (None, [c_void_p, c_void_p, c_void_p, c_void_p, c_size_t]),
    "xfold_kernel_free": (None, [c_void_p]),
}


class KernelInfo(ctypes.Structure):
    """The start of xfold_kernel_info."""
    _fields_ = [(name, c_int) for name in "backend shape in_type out_type param_type".split()] + [
        (name, c_size_t) for name in "in_size out_size planes params_size".split()]


def open_library(name: str) -> ctypes.CDLL:
    library = ctypes.CDLL(name)
    for function, (result, arguments) in SIGNATURES.items():
        getattr(library, function).restype = result
        getattr(library, function).argtypes = arguments
    return library


class Kernel:
    """A kernel that takes rows of numbers to rows of numbers, in f32 or f64."""

    def __init__(self, xfold: ctypes.CDLL, source: str, name: str) -> None:
        text = source.encode()
        report = xfold.xfold_report_new()
        program = xfold.xfold_load_text(b"rig.xf", text, len(text), report)
        self.handle = xfold.xfold_kernel_by_name(program, name.encode(), BACKEND_AUTO, report)
        problems = xfold.xfold_report_text(report).decode()
        xfold.xfold_program_free(program)
        xfold.xfold_report_free(report)
        if not self.handle:
            raise ValueError(problems)
        weakref.finalize(self, xfold.xfold_kernel_free, self.handle)
        self.run = xfold.xfold_kernel_run
        self.info = KernelInfo.from_address(xfold.xfold_kernel_describe(self.handle))
        if self.info.shape or self.info.planes:
            raise ValueError(f"{name} does not work on packed or strided records")

    def __call__(self, rows: ArrayLike, *params: float) -> NDArray[np.float64]:
        types = [np.dtype(np.float32), np.dtype(np.float64)]
        given = np.ascontiguousarray(rows, types[self.info.in_type])
        values = np.array(params, types[self.info.param_type])
        # The kernel trusts its caller, so a wrong size must not reach it.
        if given.ndim != 2 or given.shape[1] * given.itemsize != self.info.in_size:
            raise ValueError(f"each row must have {self.info.in_size // given.itemsize} numbers")
        if values.nbytes != self.info.params_size:
            raise ValueError(f"the params are {self.info.params_size // values.itemsize} numbers")
        out = np.empty(given.shape, types[self.info.out_type])
        self.run(self.handle, values.ctypes.data, given.ctypes.data, out.ctypes.data, len(given))
        return out


def main() -> None:
    xfold = open_library(sys.argv[1] if len(sys.argv) > 1 else "libxfold.so.0")
    lidar_to_world = Kernel(xfold, RIG, "lidar_to_world")
    scan = np.array([[10, 0, 0], [0, 5, -2]])  # 10 m ahead; on the ground, 5 m to the left
    for heading in 0, 90:
        print(f"heading {heading}: east, north, up")
        print(lidar_to_world(scan, heading).round(9) + 0)


if __name__ == "__main__":
    main()
