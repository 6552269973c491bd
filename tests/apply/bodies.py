"""Quaternions, velocities, tangents and splats, against SciPy's rotations and harmonics."""

import io
from pathlib import Path

import numpy as np
import tap
from common import MIRROR, convert, expect, ply, refuse, to, xyz_properties
from scipy.spatial.transform import Rotation
from scipy.special import lpmv, factorial

TRAJECTORY = "# timestamp tx ty tz qx qy qz qw\n1000.25 1.5 2.5 3.5 0.5 0.5 0.5 0.5\n"
OPENCV_TO_UNITY = ["--from", "opencv", "--to", "unity"]


def similarity(rotation, scale, mirrors):
    """Gives the linear part, and the arguments of a path there and of one back."""
    x, y, z, w = rotation.as_quat()
    Path("s.xf").write_text(f"""frame a : ros
frame b : ros
transform a -> b {"mirrored" if mirrors else ""} {{
  scale ({-scale if mirrors else scale}, {scale}, {scale})
  quaternion wxyz ({w:.17f}, {x:.17f}, {y:.17f}, {z:.17f})
  translate (1, -2, 0.5) m
}}""")
    linear = rotation.as_matrix() @ np.diag([-scale if mirrors else scale, scale, scale])
    return linear, ["s.xf", "--from", "a", "--to", "b"], ["s.xf", "--from", "b", "--to", "a"]


def matrices(wxyz):
    return Rotation.from_quat(np.roll(wxyz, -1, axis=1)).as_matrix()


def test_tum_trajectory(_):
    expected = TRAJECTORY.replace("2.5 3.5 0.5 0.5 0.5", "-2.5 3.5 -0.5 0.5 -0.5")
    expect("t.txt", TRAJECTORY, expected, *OPENCV_TO_UNITY, "--body", "opencv,unity")
    expect("t.txt", TRAJECTORY.partition("\n")[2], expected.partition("\n")[2], *OPENCV_TO_UNITY,
           "--body", "opencv,unity", "--columns", "t,x,y,z,qx,qy,qz,qw")
    refuse("t.txt", TRAJECTORY, ["mirror", "--body opencv,unity"], *OPENCV_TO_UNITY,
           "--body", "keep")


def test_euroc_trajectory(_):
    header = ("#timestamp, p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], "
              "q_RS_y [], q_RS_z [], v_RS_R_x [m s^-1], v_RS_R_y [m s^-1], v_RS_R_z [m s^-1]\n")
    rows = np.random.default_rng(1).normal(size=(1000, 10))
    text = header + "".join(f"1403636580838555648,{','.join(map(str, row))}\n" for row in rows)
    for mirrors, body, change in [(False, "keep", np.eye(3)),
                                  (True, "flu,carla", np.diag([1, -1, 1])),
                                  (False, "ros,opencv", [[0, -1, 0], [0, 0, -1], [1, 0, 0]])]:
        linear, there, _ = similarity(Rotation.random(random_state=2), 1, mirrors)
        out = convert("t.csv", text, *there, "--body", body)
        assert out.startswith(header.encode() + b"1403636580838555648,")
        got = np.loadtxt(io.BytesIO(out), delimiter=",")[:, 1:]
        expected = linear @ matrices(rows[:, 3:7]) @ np.transpose(change)
        assert np.allclose(matrices(got[:, 3:7]), expected, 0, 1e-14)
        assert np.allclose(got[:, 7:], rows[:, 7:] @ linear.T, 0, 1e-14)


def test_velocities_stretch_and_tangents_keep_their_length(_):
    header = "x,y,z,vx,vy,vz,tangent_x,tangent_y,tangent_z,tangent_w\n"
    out = convert("t.csv", header + "0,0,0,3,4,0,3,8,0,1\n", *to("stretched"), "--body", "keep")
    tangent = np.array([0.6, 0.8, 0]) * np.hypot(3, 8)
    assert np.allclose(np.loadtxt(io.BytesIO(out), delimiter=",", skiprows=1),
                       [0, 0, 0, 6, 4, 0, *tangent, 1], 0, 1e-14)
    expect("t.csv", header + "0,0,0,3,4,0,1,0,0,1\n0,0,0,,,,,,,\n",
           header + "0,0,0,-3,4,0,-1,0,0,-1\n0,0,0,,,,,,,\n", *MIRROR, "--body", "keep")


def test_a_ply_with_lists_between_its_fields(_):
    header = (f"element vertex 2; {xyz_properties('float')}; property list uchar uchar seen; "
              + "; ".join(f"property double q{part}" for part in "xyzw"))

    def cloud(signs):
        return ply("binary_big_endian", header, b"".join(
            (np.array([1, 2, 3]) * signs[:3]).astype(">f4").tobytes() + seen
            + (np.array([0.1, 0.2, 0.3, 0.9]) * signs[3:]).astype(">f8").tobytes()
            for seen in [b"\2ab", b"\0"]))
    expect("m.ply", cloud([1] * 7), cloud([-1, 1, 1, 1, -1, -1, 1]), *MIRROR,
           "--body", "gltf,unity")


def test_what_body_refuses(_):
    keep = ["--body", "keep"]
    refuse("t.csv", "x,y,z,q0,q1,q2,q3\n1,2,3,1,0,0,0\n", ["first or last"], *to("turned"), *keep)
    refuse("t.csv", "1.5,2,3,1,0,0,0\n", ["--columns"], *to("turned"), *keep)
    refuse("t.txt", TRAJECTORY, ["similarity"], *to("stretched"), *keep)
    refuse("t.txt", TRAJECTORY, ["mirror"], *to("turned"), "--body", "opencv,unity")
    refuse("t.txt", TRAJECTORY, ["`flux`"], *to("turned"), "--body", "frd,flux")
    refuse("t.csv", "x,y,z,vx,vy,vz\n1,2,3,1,0,0\n", ["affine"], *to("image"), *keep)
    refuse("m.obj", "v 1 2 3\n", ["--body is for"], *MIRROR, *keep, status=2)


def splat_file(rows, rest, kind="double", radii=3):
    names = [*"xyz", *(f"f_dc_{i}" for i in range(3)), *(f"f_rest_{i}" for i in range(rest)),
             "opacity", *(f"scale_{i}" for i in range(radii)), *(f"rot_{i}" for i in range(4))]
    header = f"element vertex {len(rows)}; " + "; ".join(f"property {kind} {n}" for n in names)
    return ply("binary_little_endian", header,
               np.asarray(rows, "<f8" if kind == "double" else "<f4").tobytes())


def values_of(content, like, kind="<f8"):
    return np.frombuffer(content.partition(b"end_header\n")[2], kind).reshape(np.shape(like))


def harmonics(degree, directions):
    """The reference renderer's are the real ones, with Condon and Shortley's signs left in."""
    x, y, z = directions.T
    turn = np.arctan2(y, x)
    return np.array([
        np.sqrt((2 * n + 1) / (4 * np.pi) * factorial(n - abs(m)) / factorial(n + abs(m)))
        * lpmv(abs(m), n, z)
        * (1 if m == 0 else np.sqrt(2) * (np.cos(m * turn) if m > 0 else np.sin(-m * turn)))
        for n in range(1, degree + 1) for m in range(-n, n + 1)]).reshape(-1, len(directions))


def covariances(rows):
    axes = matrices(rows[:, -4:]) * np.exp(rows[:, None, -7:-4])
    return axes @ axes.transpose(0, 2, 1)


def test_splats_keep_their_shapes_and_colours(_):
    generator = np.random.default_rng(3)
    turns = [*Rotation.random(6, random_state=4), Rotation.from_quat([0.6, 0, 0.8, 0]),
             Rotation.identity()]
    for index, (turn, mirrors) in enumerate((t, m) for t in turns for m in [False, True]):
        degree = [3, 3, 2, 1, 0][index % 5]
        count = degree * (degree + 2)
        rows = generator.normal(size=(20, 14 + 3 * count))
        scale = [1, 100, 0.3][index % 3]
        linear, there, back = similarity(turn, scale, mirrors)
        out = convert("s.ply", splat_file(rows, 3 * count), *there, says="Gaussian splats")
        got = values_of(out, rows)
        assert np.allclose(got[:, :3], rows[:, :3] @ linear.T + [1, -2, 0.5], 0, 1e-12)
        assert np.allclose(covariances(got), linear @ covariances(rows) @ linear.T,
                           0, 1e-11 * scale ** 2)
        assert np.array_equal(got[:, [3, 4, 5, -8]], rows[:, [3, 4, 5, -8]])
        views = Rotation.random(30, random_state=index).apply([0, 0, 1])
        before, after = (values[:, 6:-8].reshape(20, 3, count) @ harmonics(degree, directions)
                         for values, directions in [(rows, views), (got, views @ linear.T / scale)])
        assert np.allclose(before, after, 0, 1e-12)
        assert np.allclose(values_of(convert("s.ply", out, *back), rows), rows, 0, 1e-12)


def test_a_change_of_axes_is_exact_for_splats(_):
    row = np.float32([1, 2, 3, 0.5, 0.5, 0.5, *np.arange(1, 10) / 10, 2, -1, -4, -4,
                      0.9238795, 0, 0, 0.3826834])
    original = splat_file([row], 9, "float")
    out = convert("s.ply", original, "--from", "colmap", "--to", "opengl")
    got = values_of(out, [row], "<f4")
    assert np.array_equal(got[0, 6:15], row[6:15] * np.tile([-1, -1, 1], 3))
    turned = np.array([[*row[:-4], 0, 0.9238795, -0.3826834, 0]])
    assert np.allclose(covariances(got), covariances(turned), 0, 1e-7)
    expect("s.ply", out, original, "--from", "opengl", "--to", "colmap")
    shifted = values_of(convert("s.ply", original, *to("shifted")), [row], "<f4")
    assert np.array_equal(shifted[0, 3:], row[3:])


def test_flat_splats_in_text(_):
    names = "x y z scale_0 scale_1 rot_0 rot_1 rot_2 rot_3 filter_3D".split()
    header = "element vertex 1; " + "; ".join(f"property float {name}" for name in names)
    expect("s.ply", ply("ascii", header, "1 2 3 0 -1 1.0 0 0 0 0.5\n"),
           ply("ascii", header, "100 200 300 4.60517 3.60517 1.0 0 0 0 50\n"),
           "--from", "gltf", "--to", "maya", "--precision", "6")


def test_splats_that_cannot_move(_):
    plain = splat_file(np.ones((1, 14)), 0)
    refuse("s.ply", plain, ["Gaussian splats", "similarity"], *to("stretched"))
    refuse("s.ply", plain, ["Gaussian splats", "projects"], *to("image"))
    refuse("s.ply", splat_file(np.ones((1, 86)), 72), ["72 f_rest"], *to("turned"))
    refuse("s.ply", plain.replace(b"double rot_", b"uint64 rot_"), ["compressed"], *to("turned"))
    refuse("s.ply", ply("binary_little_endian", "element chunk 0; property float min_x; "
                        "element vertex 0; property uint packed_position"),
           ["compressed PLY of Gaussian splats"], *MIRROR)
    refuse("s.splat", bytes(32), ["Gaussian splats"], *MIRROR)


tap.main()
