"""Coordinate transforms that are checked, folded and compiled, for NumPy arrays.

    import xfold

    rig = xfold.load("rig.xf")
    uvd = rig.path("lidar", "image").points(scan[:, :3], pan=30)

`load` reads an .xf file, a URDF robot, a calibration or a scene, and `path` joins two built-in
conventions with no file at all. A `Path` has a method for each quantity.
"""

from . import _native
from ._declarations import Convention, Frame, Param
from ._identify import Identity, identify
from ._path import Path, path
from ._program import Code, Program, check, load, loads
from ._report import Diagnostic, DiagnosticWarning, Edit, Error, Place, Report

__version__: str = _native.VERSION
__all__ = [
    "Code", "Convention", "Diagnostic", "DiagnosticWarning", "Edit", "Error", "Frame", "Identity",
    "Param", "Path", "Place", "Program", "Report", "check", "identify", "load", "loads", "path",
]
