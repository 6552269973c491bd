"""What the tests of the Python package share."""

import contextlib
import os

import numpy as np
from scipy.spatial.transform import Rotation

import tap
import xfold

HAS_JIT = bool(os.environ.get("XFOLD_JIT_MODULE"))
BACKENDS = ["portable", "jit"] if HAS_JIT else ["portable"]
SANITIZED = "LD_PRELOAD" in os.environ

TEXT = """
param pan : deg
param lift : m
frame base   : ros
frame lidar  : ros in base { rotvec (0.3, -0.2, 0.9) rad; translate (1, 2, 3) m }
frame head   : ros in base { rotate pan about z; translate (0.5 m, 0 m, lift) }
frame tip    : ros in head { translate (2, 0, 0) m }
frame squash : ros in lidar { scale (1, 2, 4) }
frame camera : opencv in base
frame raw    : opencv_image size (64, 48)
frame flat   : colmap_image size (64, 48)
transform camera -> raw { pinhole (fx: 50, fy: 52, cx: 31, cy: 24, k1: -0.2, k2: 0.05, p1: 0.002) }
transform camera -> flat { pinhole (fx: 60, fy: 60, cx: 32, cy: 24) }
chain down = tip -> head -> base
kernel place : lidar -> base { points }
"""
RIG = xfold.loads(TEXT)
TURN, SHIFT = Rotation.from_rotvec([0.3, -0.2, 0.9]), np.array([1.0, 2, 3])
RANDOM = np.random.default_rng(7)


def placed(points):
    """lidar -> base."""
    return np.asarray(points, float) @ TURN.as_matrix().T + SHIFT


def check_close(got, wanted, tolerance=None):
    assert got.shape == np.shape(wanted), (got.shape, np.shape(wanted))
    tolerance = tolerance or (2e-5 if got.dtype == np.float32 else 1e-12)
    np.testing.assert_allclose(got, wanted, rtol=0, atol=tolerance)


@contextlib.contextmanager
def raises(kind, words):
    try:
        yield
    except kind as error:
        assert words in str(error), error
    else:
        raise AssertionError(f"no {kind.__name__} with {words!r}")


def need_jit():
    if not HAS_JIT:
        raise tap.Skip("there is no JIT")
