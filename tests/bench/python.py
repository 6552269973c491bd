"""The Python package against NumPy and OpenCV, with each result allocated.

`run` starts this file again in Debian's interpreter, which has those two.
"""

import json
import os
import subprocess
import sys
import timeit
from collections.abc import Callable
from pathlib import Path

from figures import Target, print_table, three_digits

POINTS = 115_000
ROUNDS = 30

RIG = """
frame base   : ros
frame camera : opencv in base { yaw left 3 deg; pitch down 7 deg; translate (0.2, -0.4, 1.1) m }
frame image  : opencv_image
transform camera -> image {
  pinhole (fx: 959.8, fy: 956.9, cx: 696.0, cy: 224.2, k1: -0.369, k2: 0.197, p1: 0.00135,
           p2: 0.00057, k3: -0.068)
}
"""
MANY, ONE = f"{POINTS:,} f32 points", "one f32 point"
BOUNDS = {(MANY, "NumPy"): 15, (MANY, "cv2.transform"): 1.1,
          (MANY + " through a lens", "cv2.projectPoints"): 15, (ONE, "NumPy"): 2}


def race(peer: Callable[[], object], ours: Callable[[], object], calls: int) -> list[float]:
    """They take turns, and each gets its best time for a call."""
    rounds = [[timeit.timeit(work, number=calls) / calls for work in (peer, ours)]
              for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds)]


def measure() -> list[list[float]]:
    """In the order of BOUNDS."""
    import cv2  # type: ignore[import]
    import numpy as np

    import xfold

    cv2.setNumThreads(1)
    rig = xfold.loads(RIG)
    move, project = rig.path("base", "camera"), rig.path("base", "image")
    many = np.random.default_rng(1).uniform([8, -3, -1], [60, 3, 2], (POINTS, 3)).astype("f4")
    one, column = many[0].copy(), many.reshape(-1, 1, 3)
    exact = move.matrix()[:3]
    matrix = exact.astype("f4")
    turn, shift = matrix[:, :3].copy(), matrix[:, 3].copy()
    camera = (cv2.Rodrigues(exact[:, :3])[0], exact[:, 3],
              np.array([[959.8, 0, 696], [0, 956.9, 224.2], [0, 0, 1]]),
              np.array([-0.369, 0.197, 0.00135, 0.00057, -0.068]))
    contests: list[tuple[Callable[[], object], Callable[[], object], int]] = [
        (lambda: many @ turn.T + shift, lambda: move.points(many), 3),
        (lambda: cv2.transform(column, matrix)[:, 0], lambda: move.points(many), 10),
        (lambda: cv2.projectPoints(column, *camera)[0][:, 0], lambda: project.points(many), 1),
        (lambda: one @ turn.T + shift, lambda: move.points(one), 1000),
    ]
    for peer, ours, _ in contests:
        wanted, got = np.asarray(peer()), np.asarray(ours())
        if not np.allclose(got[..., :wanted.shape[-1]], wanted, rtol=0, atol=2e-3):
            raise SystemExit("xfold and its peer disagree")
    return [race(*contest) for contest in contests]


def run(xfold: Path) -> list[Target]:
    compiler = xfold.parents[1]
    environment = os.environ | {
        "PYTHONPATH": str(compiler / "python"),
        "XFOLD_JIT_MODULE": str(next(compiler.glob("back/jit/libxfold-jit-*.so"))),
        "OPENBLAS_NUM_THREADS": "1",
    }
    times = json.loads(subprocess.check_output(["/usr/bin/python3", __file__], env=environment))
    print_table("Python, on one thread, with the result allocated", [
        ["Work", "Peer", "Peer, µs", "xfold, µs", "Speed"],
        *([work, peer, three_digits(theirs * 1e6), three_digits(ours * 1e6),
           three_digits(theirs / ours)] for (work, peer), (theirs, ours) in zip(BOUNDS, times))])
    return [Target(f"Python, {work}, speed against {peer}", theirs / ours, at_least=bound)
            for ((work, peer), bound), (theirs, ours) in zip(BOUNDS.items(), times)]


if __name__ == "__main__":
    json.dump(measure(), sys.stdout)
