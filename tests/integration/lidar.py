"""Runs the lidar example on the scene that it makes, and on a real scan."""

import os
import re
import struct
from pathlib import Path

import numpy as np

import tap

BUILT = Path(os.environ["XFOLD_BUILD"])
MAKE_SCAN, DRAW_SCAN = BUILT / "examples/lidar/make_scan", BUILT / "examples/lidar/draw_scan"


def test_the_street_agrees_with_trigonometry(_):
    tap.run(MAKE_SCAN, "street.bin")
    said = tap.run(DRAW_SCAN, "street.bin", "street.png", 1000, 300).stdout
    scan = np.fromfile("street.bin", np.float32).reshape(-1, 4)[:, :3].astype(float)

    # The rig's two rolls cancel, which leaves the camera's place and its pitch.
    forward, left, up = (scan + [0.8, 0, 1.75] - [1.1, 0.06, 1.6]).T
    cos, sin = np.cos(np.radians(1.5)), np.sin(np.radians(1.5))
    depth = forward * cos - up * sin
    u = 611.5 - 700 * left / depth
    v = 184.5 - 700 * (forward * sin + up * cos) / depth
    margin = np.where(depth > 0, np.min([u, 1000 - u, v, 300 - v], axis=0), -1)

    visible, total = map(int, re.match(r"(\d+) of (\d+) points", said).groups())
    assert total == len(scan)
    assert 10_000 < np.sum(margin > 1e-3) <= visible <= np.sum(margin > -1e-3)
    assert f" {np.linalg.norm([forward, left, up], axis=0)[margin > 0].min():.2f} m " in said
    assert struct.unpack_from(">4s12xII", Path("street.png").read_bytes()) == (
        b"\x89PNG", 1000, 300)


def test_a_real_scan(_):
    scan = tap.data("data/kitti/velodyne_000000.bin")
    tap.run(tap.XFOLD, "compile", tap.data("acceptance/pass/kitti.xf"), "-o", "rig.c")
    tap.run("sh", "-c", f'{os.environ["XFOLD_CC"]} -O2 -I. "$@" -lm '
            "$(pkg-config --cflags --libs libpng xfold-rt)", "-", "rig.c",
            tap.ROOT / "examples/lidar/draw_scan.c")
    for isa in filter(tap.has_isa, tap.ISAS):
        said = tap.run("./a.out", scan, "scan.png", env=os.environ | {"XFOLD_ISA": isa}).stdout
        assert said.startswith("20285 of 115384 points are in the 1224 x 370 image\n"), said


def test_a_truncated_scan_is_refused(_):
    Path("short.bin").write_bytes(bytes(40))
    assert "16-byte records" in tap.run(DRAW_SCAN, "short.bin", "scan.png", status=1).stderr
    assert not Path("scan.png").exists()


tap.main()
