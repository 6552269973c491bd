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
    said = tap.run(DRAW_SCAN, "street.bin", "street.png").stdout
    scan = np.fromfile("street.bin", np.float32).reshape(-1, 4)[:, :3].astype(float)

    forward, left, up = (scan + [0.8, 0, 1.75] - [1.1, 0.06, 1.6]).T
    cos, sin = np.cos(np.radians(1.5)), np.sin(np.radians(1.5))
    depth = forward * cos - up * sin
    a, b = -left / depth, -(forward * sin + up * cos) / depth
    q = a * a + b * b
    gain = 1 - 0.36 * q + 0.19 * q**2 - 0.065 * q**3
    u = 611.5 + 820 * (a * gain + 0.002 * a * b)
    v = 184.5 + 820 * (b * gain + 0.001 * (q + 2 * b * b))
    # The picture ends before q is 1.2, and the lens turns back soon after.
    inside = np.min([u + 0.5, 1223.5 - u, v + 0.5, 369.5 - v], axis=0)
    margin = np.where((depth > 0) & (q < 1.2), inside, -1)
    assert np.sum((depth > 0) & (inside > 0) & (margin < 0)) > 1000, "some points do fold back"

    visible, total = map(int, re.match(r"(\d+) of (\d+) points", said).groups())
    assert total == len(scan)
    assert 10_000 < np.sum(margin > 1e-3) <= visible <= np.sum(margin > -1e-3)
    assert f" {np.linalg.norm([forward, left, up], axis=0)[margin > 0].min():.2f} m " in said
    assert struct.unpack_from(">4s12xII", Path("street.png").read_bytes()) == (
        b"\x89PNG", 1224, 370)


def check_real_scan(rig, count):
    scan = tap.data("data/kitti/velodyne_000000.bin")
    tap.run(tap.XFOLD, "compile", rig, "-o", "rig.c")
    tap.run("sh", "-c", f'{os.environ["XFOLD_CC"]} -O2 -I. "$@" -lm '
            "$(pkg-config --cflags --libs libpng xfold-rt)", "-", "rig.c",
            tap.ROOT / "examples/lidar/draw_scan.c")
    for isa in filter(tap.has_isa, tap.ISAS):
        said = tap.run("./a.out", scan, "scan.png", env=os.environ | {"XFOLD_ISA": isa}).stdout
        assert said.startswith(f"{count} of 115384 points are in the 1224 x 370 image\n"), said


def test_a_real_scan_with_a_rig_of_no_size(_):
    check_real_scan(tap.data("acceptance/pass/kitti.xf"), 20285)


def test_a_real_scan_with_its_own_calibration(_):
    Path("kitti.xf").write_text(f"""
        import "{tap.data("data/calibration/kitti/object_000000.txt")}" (size: (1224, 370))
        kernel rectify_scan : velodyne -> cam2.rectified {{ stride 16; points at 0 }}
        kernel see_scan : velodyne -> cam2.rectified.image {{
            stride 16 to 12; points at 0 to 0; visible }}""")
    check_real_scan("kitti.xf", 20259)


def test_a_truncated_scan_is_refused(_):
    Path("short.bin").write_bytes(bytes(40))
    assert "16-byte records" in tap.run(DRAW_SCAN, "short.bin", "scan.png", status=1).stderr
    assert not Path("scan.png").exists()


tap.main()
