"""Any array works, none is changed, and what is wrong raises an error that says so."""

import ctypes
import decimal
import itertools
import mmap
import tracemalloc
import warnings

import numpy as np

import tap
import xfold
from rigs import BACKENDS, RANDOM, RIG, check_close, placed, raises
from xfold import _native

PATHS = [RIG.path("lidar", "base", backend=backend) for backend in BACKENDS]


class Tensor:
    def __init__(self, array):
        self.array = array

    def __array__(self, dtype=None, copy=None):
        return self.array


def spellings(points):
    """The same (n, 3) points, lying in memory in many ways."""
    count, dtype = len(points), points.dtype
    wide = np.zeros((2 * count, 7), dtype)
    wide[::2, 4:] = points
    odd = np.zeros(count, [("flag", "u1"), ("xyz", dtype, 3)])
    odd["xyz"] = points
    named = np.zeros(count, [("z", dtype), ("ring", "u2"), ("x", dtype), ("y", dtype)])
    named["x"], named["y"], named["z"] = points.T
    locked = points.copy()
    locked.flags.writeable = False
    unaligned = np.frombuffer(b"\0" + points.tobytes(), dtype, offset=1).reshape(-1, 3)
    return [points, wide[::2, 4:], odd["xyz"], named[["x", "y", "z"]], locked, unaligned,
            np.asfortranarray(points), points[::-1].copy()[::-1], points[:, ::-1].copy()[:, ::-1],
            np.repeat(points, 2, axis=1)[:, ::2], np.pad(points, [(0, 0), (0, 400)])[:, :3],
            points.astype(dtype.newbyteorder()), Tensor(points), np.ma.array(points),
            memoryview(points) if count else points]


def test_every_way_that_points_lie_in_memory(_):
    for path, dtype, count in itertools.product(PATHS, ["f4", "f8"], [0, 1, 2, 37]):
        points = RANDOM.normal(size=(count, 3)).astype(dtype)
        for given in spellings(points):
            before = np.asarray(given).tobytes()
            got = path.points(given)
            assert type(got) is np.ndarray and got.dtype == np.dtype(dtype)
            check_close(got, placed(points))
            assert np.asarray(given).tobytes() == before


def test_other_shapes_and_types(_):
    grid = np.arange(72).reshape(2, 3, 4, 3)
    for path in PATHS:
        for given in ([1, 2, 3], (1.5, 2, 3), [[1, 2, 3]] * 2, grid, grid[:, ::2].astype("u1"),
                      grid.astype("f2"), grid.astype(np.longdouble), grid.astype(float)[0, 0, 0],
                      np.broadcast_to([1.0, 2, 3], (5, 3)), [decimal.Decimal(1), 2, 3]):
            assert path.points(given).dtype == np.float64
            check_close(path.points(given), placed(given))
        assert path.points([]).shape == (0, 3)
        assert path.points(np.zeros((2, 0, 3))).shape == (2, 0, 3)


def test_wide_rows_are_not_copied_and_out_is_not_allocated(_):
    scan, out = np.ones((100_000, 4), "f4"), np.empty((100_000, 3), "f4")
    PATHS[0].points(scan[:, :3], out=out)
    tracemalloc.start()
    assert PATHS[0].points(scan[:, :3], out=out) is out
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50_000, peak


def test_nothing_is_read_past_the_last_row(_):
    memory = np.frombuffer(mmap.mmap(-1, 2 * mmap.PAGESIZE), "f4")
    guard = ctypes.c_void_p(memory.ctypes.data + mmap.PAGESIZE)
    assert ctypes.CDLL(None).mprotect(guard, ctypes.c_size_t(mmap.PAGESIZE), 0) == 0
    scan = memory[:mmap.PAGESIZE // 4].reshape(-1, 4)
    scan[...] = RANDOM.normal(size=scan.shape)
    for path in PATHS:
        check_close(path.points(scan[:, 1:]), placed(scan[:, 1:]))


def test_out_may_be_the_input_or_beside_it(_):
    for path in PATHS:
        table = RANDOM.normal(size=(20, 6))
        old, packed = table.copy(), table[:, :3].copy()
        assert path.points(packed, out=packed) is packed
        path.points(table[:, :3], out=table[:, 3:])
        assert np.array_equal(table[:, :3], old[:, :3])
        path.points(table[:, :3], out=table[:, :3])
        for got in packed, table[:, :3], table[:, 3:]:
            check_close(got, placed(old[:, :3]))


def test_a_wrong_out_is_refused_untouched(_):
    points = np.ones((6, 3))
    for kind, words, out in [
        (ValueError, "partly overlaps", points[1:]), (ValueError, "partly overlaps", points[4::-1]),
        (ValueError, "shape (5, 3)", np.ones((4, 3))),
        (TypeError, "float64", np.ones((5, 3), "f4")),
        (ValueError, "read-only", np.broadcast_to(1.0, (5, 3))), (TypeError, "list", [[1] * 3] * 5),
    ]:
        with raises(kind, words):
            PATHS[0].points(points[:5], out=out)
        assert (np.asarray(out) == 1).all()


def test_wrong_points_are_refused(_):
    for path in PATHS:
        path.points(np.ones(3))
        for kind, words, points in [
            (ValueError, "[..., :3]", np.ones((5, 4))), (ValueError, ".T", np.ones((3, 5))),
            (ValueError, "(..., 3)", np.ones(6)), (ValueError, "(..., 3)", np.array(1.0)),
            (TypeError, "complex", np.ones(3, complex)), (TypeError, "real", ["1", "2", "3"]),
            (TypeError, "real", None), (TypeError, "real", [1, None, 3]),
            (TypeError, "masked", np.ma.array([1.0, 2, 3], mask=[0, 1, 0])),
        ]:
            with raises(kind, words):
                path.points(points)


def test_wrong_params_are_refused(_):
    for backend in BACKENDS:
        path, point = RIG.path("head", "base", backend=backend), np.ones(3, "f4")
        path.points(point, pan=1, lift=2)
        for kind, words, values in [
            (TypeError, "'pan', 'lift'", {}), (TypeError, "'lift'", {"pan": 1}),
            (TypeError, "did you mean 'pan'", {"pann": 1, "lift": 1}),
            (TypeError, "twice", {"pan": 1, "params": {"pan": 1, "lift": 1}}),
            (TypeError, "real", {"pan": "30", "lift": 1}), (TypeError, "map", {"params": [1, 2]}),
            (ValueError, "not finite", {"pan": np.nan, "lift": 1}),
            (ValueError, "too large", {"pan": 1e300, "lift": 1}),
        ]:
            with raises(kind, words):
                path.points(point, **values)
        with raises(TypeError, "'lift'"):
            path.matrix(pan=1)
    with raises(TypeError, "no param 'tilt'"):
        PATHS[0].points(point, tilt=1)
    check_close(PATHS[0].points(point, pan=1), placed(point))


def test_no_argument_crashes_the_interpreter(_):
    path = RIG.path("flat", "raw", backend="portable")
    path.pixels([1, 2])
    kernel, = path._kernels.settled.values()
    odd = [None, -1, 2**70, 1.5, "", "a\0b", "\ud800", b"", bytes(16), (), (b"a", 1), {},
           np.ones(2), np.ones((2, 2), "u1"), np.empty, RIG._handle, path._handle, kernel,
           _native.new_report()]
    functions = [getattr(owner, name) for owner in (xfold, RIG, path, _native)
                 for name in dir(owner) if not name.startswith("_")]
    refused = 0
    warnings.simplefilter("ignore")
    for function in filter(callable, functions):
        for picks in RANDOM.integers(len(odd), size=(150, 5)):
            try:
                function(*[odd[pick] for pick in picks[:RANDOM.integers(6)]])
            except Exception as error:
                assert not isinstance(error, SystemError), (function, error)
                refused += 1
    assert refused > 5000
    for source, out in (np.ones(3), np.ones(2)), (np.ones(2), np.ones(4)), (b"", np.ones(2)):
        with raises(ValueError, "do not fit"):
            _native.run(kernel, b"", source, out)


tap.main()
