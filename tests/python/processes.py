"""Threads, fork, pickles, Dask, and memory over a long life."""

import os
import pickle
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import tap
import xfold
from rigs import BACKENDS, RANDOM, SANITIZED, TEXT, check_close, placed


def test_threads_share_a_path_while_it_moves_to_the_jit(_):
    path = xfold.loads(TEXT).path("head", "base")
    points = np.tile([1.0, 0, 0], (20_000, 1))

    def work(pan):
        wanted = [0.5 + np.cos(np.radians(pan)), np.sin(np.radians(pan)), pan]
        return np.allclose(path.points(points, pan=pan, lift=pan), wanted)

    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(work, range(120)))
    assert path.backends == (BACKENDS[-1],)


def test_a_large_call_releases_the_gil(_):
    """The other thread sees a result that is partly written."""
    path = xfold.loads(TEXT).path("lidar", "base", backend="portable")
    points, out = np.zeros((2_000_000, 3)), np.zeros((2_000_000, 3))
    for _ in range(20):
        out[0, 0] = out[-1, 0] = 0
        thread = threading.Thread(target=path.points, args=[points], kwargs={"out": out})
        thread.start()
        seen = False
        while thread.is_alive() and not seen:
            seen = out[0, 0] == 1 and out[-1, 0] == 0
        thread.join()
        if seen:
            return
    raise AssertionError("no other thread ran during the call")


def test_a_forked_child_uses_old_kernels_and_makes_new_ones(_):
    rig, points, stop = xfold.loads(TEXT), RANDOM.normal(size=(9000, 3)), threading.Event()
    path = rig.path("lidar", "base", backend=BACKENDS[-1])

    def keep_busy():
        while not stop.is_set():
            # Loading allocates without the GIL, and ASan's allocator stays locked in a child.
            if not SANITIZED:
                xfold.loads(TEXT).path("lidar", "base").points(points)
            path.points(points)

    path.points(points)
    busy = threading.Thread(target=keep_busy)
    busy.start()
    try:
        for _ in range(4):
            child = os.fork()
            if child == 0:
                signal.alarm(60)  # a deadlock fails this case, and leaves no process behind
                back = rig.path("base", "lidar", backend=BACKENDS[-1])
                os._exit(not np.allclose(back.points(path.points(points)), points))
            assert os.waitpid(child, 0)[1] == 0
    finally:
        stop.set()
        busy.join()


def test_a_pickle_takes_its_files_along_and_is_compiled_once(folder):
    Path("parts.xf").write_text(TEXT)
    Path("rig.xf").write_text('import "parts.xf"\n')
    rig = xfold.load("rig.xf")
    paths = [rig.path("lidar", "base"), rig.chain("down").bind(pan=90), xfold.path("ros", "unity")]
    pickles = [pickle.dumps(path) for path in paths]
    Path("rig.xf").unlink()
    Path("parts.xf").write_text("no longer a rig")
    plain, bound, builtin = map(pickle.loads, pickles)
    check_close(plain.points([1, 2, 3]), placed([1, 2, 3]))
    assert bound.points([0, 0, 0], lift=1).tolist() == [0.5, 2, 1]
    assert builtin.points([1, 2, 3]).tolist() == [-2, 3, 1]
    assert plain is not paths[0] and pickle.loads(pickles[0]).backends == ("portable",)


def resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")


def test_memory_stays_flat(_):
    if SANITIZED or not Path("/proc/self/statm").exists():
        raise tap.Skip("this needs Linux, and the ordinary allocator")
    rig, point, scan = xfold.loads(TEXT), np.ones(3, "f4"), np.ones((4, 4))
    plain, turning = rig.path("lidar", "base"), rig.path("head", "flat")

    def live(rounds):
        for pan in range(rounds):
            for _ in range(1000):
                plain.points(point)
            for _ in range(20):
                turning.visible(scan[:, :3], pan=pan, lift=0)
            turning.bind(pan=pan).matrix(lift=1)
            assert not xfold.check("missing.xf")

    live(50)
    before, references = resident_bytes(), sys.getrefcount(point)
    live(1000)
    assert resident_bytes() - before < 1 << 20 and sys.getrefcount(point) == references


def test_the_dask_example_equals_the_plain_result(folder):
    if SANITIZED:
        raise tap.Skip("the build without a sanitizer does this")
    rig = tap.ROOT / "examples/lidar/rig.xf"
    scans = RANDOM.uniform(-20, 20, (5, 3000, 4)).astype("<f4")
    Path("scans").mkdir()
    for index, scan in enumerate(scans):
        scan.tofile(f"scans/{index}.bin")
    said = tap.run(sys.executable, tap.ROOT / "examples/python/project_scans.py", rig, "scans",
                   "out", "--workers", 2).stdout
    assert "1 of 5 scans" in said and said.endswith("on 2 workers\n"), said
    for index, scan in enumerate(scans):
        uvd, indices = xfold.load(rig).path("lidar", "image").visible(scan[:, :3])
        with np.load(f"out/{index}.npz") as got:
            assert len(uvd) and np.array_equal(got["uvd"], uvd)
            assert np.array_equal(got["indices"], indices)


tap.main()
