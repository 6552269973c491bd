"""Points to pixels and back through a lens, and --visible, against the models' formulas."""

import io
from pathlib import Path

import numpy as np
import tap
from common import convert, pcd, ply, refuse, xyz_properties

RIG = """frame camera : opencv
frame lidar : ros in camera
frame image : opencv_image size (640, 480)
frame wide : opencv_image size (640, 480)
frame straight : opencv_image size (640, 480)
frame bare : opencv_image
transform camera -> image { pinhole (fx: 500, fy: 510, cx: 320, cy: 240, k1: -0.1) }
transform camera -> wide { fisheye (fx: 150, fy: 150, cx: 320, cy: 240) }
transform camera -> straight { pinhole (fx: 500, fy: 510, cx: 320, cy: 240) }
transform camera -> bare { pinhole (fx: 500, fy: 510, cx: 320, cy: 240) }
"""
FIELD = 1 / 0.3  # the square of the radius at which r (1 - 0.1 r^2) stops growing


def path(source, target):
    Path("rig.xf").write_text(RIG)
    return ["rig.xf", "--from", source, "--to", target]


def project(points, k1=-0.1):
    """NaN outside the field, which is also all that lies behind."""
    plane = points[:, :2] / points[:, 2:]
    square = np.sum(plane ** 2, axis=1, keepdims=True)
    pixels = plane * (1 + k1 * square) * [500, 510] + [320, 240]
    inside = (square < FIELD) & (points[:, 2:] > 0)
    return np.hstack([np.where(inside, pixels, np.nan), points[:, 2:]])


def in_picture(pixels):
    return np.all((pixels[:, :2] >= -0.5) & (pixels[:, :2] < [639.5, 479.5]), axis=1)


def as_text(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def as_rows(content):
    return np.loadtxt(io.BytesIO(content), ndmin=2)


def test_to_pixels_and_back(_):
    points = np.random.default_rng(1).normal(size=(2000, 3))
    points = points[np.abs(np.sum(points[:, :2] ** 2, axis=1) / points[:, 2] ** 2 - FIELD) > 0.3]
    expected = project(points)
    lost = np.isnan(expected[:, 0])
    out = convert("p.xyz", as_text(points) + "nan nan nan\n", *path("camera", "image"),
                  warns=f"outside the lens's field: {lost.sum()}\n")
    assert np.allclose(as_rows(out)[:-1], expected, 0, 1e-8, equal_nan=True)
    back = as_rows(convert("p.xyz", as_text(expected[~lost]), *path("image", "camera")))
    assert np.allclose(back, points[~lost], 0, 1e-8)
    convert("p.xyz", "5000 240 1\n", *path("image", "camera"), warns="field: 1\n")


def test_a_fisheye_sees_behind_itself(_):
    pixel = as_rows(convert("p.xyz", "1 0 -1\n", *path("camera", "wide")))
    assert np.allclose(pixel, [[320 + 150 * 0.75 * np.pi, 240, -1]], 0, 1e-8)
    convert("p.xyz", as_text(pixel), *path("wide", "straight"), warns="behind-camera")


def test_what_cannot_pass_a_lens(_):
    through = path("camera", "image")
    refuse("m.obj", "v 0 0 1\nvn 0 0 1\n", ["lens", "--normals keep"], *through)
    mesh = "v 0 0 1\nf 1 1 1\n"
    refuse("m.obj", mesh, ["m.obj:2:1", "lens", "--winding keep"], *through)
    assert convert("m.obj", mesh, *through, "--winding", "keep") == b"v 320 240 1\nf 1 1 1\n"
    refuse("m.ply", ply("ascii", f"element vertex 1; {xyz_properties('int')}", "9 0 1\n"),
           ["outside the lens's field", "integer"], *through)
    convert("c.pcd", pcd("x y z", "4 4 4", "F F F", 1, "ascii", "0 0 1\n",
                         "VIEWPOINT 0 0 0 1 0 0 0\n"), *through, warns="through a lens")


def test_visible_records(_):
    scan = np.random.default_rng(2).uniform([-9, -9, -3, 0], [9, 9, 3, 1], (30000, 4)).astype("<f4")
    in_camera = scan[:, [1, 2, 0]].astype(float) * [-1, -1, 1]
    for target, k1 in [("image", -0.1), ("straight", 0)]:
        pixels = project(in_camera, k1)
        seen = in_picture(pixels)
        out = convert("s.bin", scan.tobytes(), *path("lidar", target), "--visible",
                      says=f"{(~seen).sum()} left out")
        got = np.frombuffer(out, "<f4").reshape(-1, 4)
        assert np.allclose(got[:, :3], pixels[seen], 0, 1e-4)
        assert np.array_equal(got[:, 3], scan[seen, 3])


def test_visible_rows(_):
    text = 'n,x,y,z\r\n"a\r\nb",0,0,-1\r\n# kept\r\nc,0,0,2\r\nd,,,\r\ne,9,0,1'
    assert convert("t.csv", text, *path("camera", "image"), "--visible", says="3 left out") == (
        b"n,x,y,z\r\n# kept\r\nc,320,240,2\r\n")


def test_where_visible_cannot_be(_):
    options = [*path("camera", "image"), "--visible"]
    refuse("t.pts", "1\n0 0 1\n", ["count"], *options, status=2)
    refuse("m.obj", "v 0 0 1\n", ["--visible is for"], *options, status=2)
    refuse("t.xyz", "0 0 1\n", ["size"], *path("camera", "bare"), "--visible")
    refuse("t.xyz", "0 0 1\n", ["visible"], *path("camera", "lidar"), "--visible")


tap.main()
