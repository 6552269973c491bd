"""PCD and raw files, an oddity at a time."""

import math
from struct import pack

import numpy as np
import tap
from common import MIRROR, convert, expect, lzf_block, pcd, read_lzf_block, refuse, to

XYZ = "x y z", "4 4 4", "F F F"


def rotation_of(quaternion):
    w, *v = quaternion
    cross = np.cross(np.eye(3), v)
    return np.eye(3) + 2 * w * cross + 2 * cross @ cross


def moved_viewpoint(pose, path, **checks):
    line = "VIEWPOINT " + " ".join(map(repr, pose)) + "\n"
    out = convert("c.pcd", pcd(*XYZ, 1, "ascii", "1 0 0\n", line), *path, **checks)
    numbers = [float(word) for word in out.split(b"VIEWPOINT")[1].split()[:7]]
    return numbers[:3], numbers[3:]


def test_viewpoint(_):
    quaternion = [value / math.sqrt(30) for value in (1, 2, 3, 4)]
    pose = [1, 2, 3, *quaternion]
    sensor = rotation_of(quaternion)
    turn = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
    swap = np.array([[0, 1, 0], [1, 0, 0], [0, 0, 1]])
    for frame, position, rotation in [
        ("shifted", [1.5, 12, 103], sensor),
        ("huge", [1e30, 2e30, 3 * 1e30], sensor),
        ("turned", [-2, 1, 3], turn @ sensor),
        ("mirrored", [2, 1, 3], swap @ sensor @ swap),
        ("turned_mirror", [1, -2, 3], swap @ turn @ sensor @ swap),
    ]:
        warns = "float32" if frame == "huge" else None
        got = moved_viewpoint(pose, to(frame), warns=warns)
        assert got[0] == position and np.allclose(rotation_of(got[1]), rotation, 0, 1e-14), frame
    assert moved_viewpoint(pose, to("stretched"), warns="orientation") == ([2, 2, 3], quaternion)
    assert moved_viewpoint(pose, to("image"), warns="projective") == ([1, 2, 3], quaternion)


def test_pcd_ascii(_):
    fields = "h X Y Z rgb normal_x normal_y normal_z", "4 8 8 8 4 4 4 4", "F F F F F F F F", 2
    body = "7 8 {}1.25 2 3 4.2108e+06 nan nan nan\n\n7 8 nan nan nan 0 {}1 0 0\n"
    expect("c.pcd", *(pcd(*fields, "ascii", body.format(sign, sign), "COUNT 2 1 1 1 1 1 1 1\n")
                      for sign in ["", "-"]), *MIRROR, says="2 points and 2 normals")


def test_pcd_organised_with_padding(_):
    def cloud(x):
        body = (pack("<3f", x, 2, 3) + b"\xff\xfe\xfd\xfc" + b"\x01\0\x80\x7f") * 2
        return pcd("x y z _ rgb", "4 4 4 1 4", "F F F U F", 2, "binary", body + bytes(9),
                   "COUNT 1 1 1 4 1\n").replace(b"WIDTH 2\nHEIGHT 1", b"WIDTH 1\nHEIGHT 2")
    expect("c.pcd", cloud(1), cloud(-1), *MIRROR)


def test_pcd_compressed(_):
    noise = np.random.default_rng(1).random((3, 1000), np.float32)
    for padding in [b"", bytes(range(250)) * 4]:
        header = pcd("_ x y z", "1 4 4 4", "U F F F", 1000, "binary_compressed", b"")
        out = convert("c.pcd", header + lzf_block(padding + noise.tobytes()), *to("mirrored"))
        assert out.startswith(header)
        assert read_lzf_block(out[len(header):]) == (padding + noise[[1, 0, 2]].tobytes(), b"")
    nothing = pcd(*XYZ, 0, "binary_compressed", bytes(8))
    expect("c.pcd", nothing, nothing, *MIRROR, says="0 points")


def test_pcd_errors(_):
    for content, words in [
        (pcd(*XYZ, 2, "ascii", "1 2 3\n4 5 6 7\n"), ["c.pcd:10:1", "4 values"]),
        (pcd(*XYZ, 2, "ascii", "1.0 2.0 3.0\n"), ["1 of the 2"]),
        (pcd(*XYZ, 1, "ascii", "1 2 3\n4 5 6\n"), ["more data"]),
        (pcd(*XYZ, 10 ** 12, "binary", bytes(12)), ["c.pcd:7:1", "promises"]),
        (pcd(*XYZ, 1, "binary", bytes(12)).replace(b"HEIGHT 1", b"HEIGHT 2"), ["WIDTH"]),
        (pcd("x y z", "4 4", "F F F", 1, "ascii", ""), ["c.pcd:3:", "SIZE"]),
        (pcd("a b c", "4 4 4", "F F F", 1, "ascii", "1 2 3\n"), ["x, y and z"]),
        (pcd(*XYZ, 1, "binary_compressed", pack("<II", 2 ** 32 - 1, 12)), ["at byte", "promises"]),
        (pcd(*XYZ, 1, "binary_compressed", lzf_block(bytes(24))), ["24 bytes"]),
        (pcd(*XYZ, 1, "binary_compressed", pack("<II", 2, 12) + b"\xff\xff"), ["damaged"]),
        (pcd(*XYZ, 3 * 10 ** 8, "binary_compressed", pack("<IIH", 2, 36 * 10 ** 8, 0)),
         ["damaged"]),
    ]:
        refuse("c.pcd", content, words, *MIRROR)


def scan(columns, sign=1):
    """80 records, so that its size suits both KITTI and nuScenes."""
    rows = [[sign * (i + 0.5), 2.25, 3.25, 0.5, i % 32][:columns] for i in range(80)]
    return np.array(rows, "<f4").tobytes()


def test_kitti_and_nuscenes(_):
    expect("s.bin", scan(4), scan(4, -1), *MIRROR, says="kitti")
    expect("s.pcd.bin", scan(5), scan(5, -1), *MIRROR, says="nuscenes, 20-byte")
    expect("s.pcd.bin", scan(5), scan(5, -1), *MIRROR, "--format", "raw", "--stride", "20")
    expect("s.bin", scan(5), scan(5, -1), *MIRROR, "--stride", "20")
    refuse("s.pcd.bin", scan(5), ["nuScenes"], *MIRROR, "--format", "kitti", status=2)
    refuse("s.bin", scan(5), ["--format nuscenes"], *MIRROR)
    refuse("s.bin", scan(5)[:60], ["byte 48", "--stride 20"], *MIRROR)
    refuse("s.bin", scan(4), [".pcd.bin"], *MIRROR, status=2, output="out.pcd.bin")


def test_raw(_):
    expect("s.dat", *(pack("<B7d", 9, x, 2, 3, 7, x, 0, 0) for x in (1, -1)), *MIRROR,
           "--stride", "57", "--type", "f64", "--offset", "1", "--columns", "x,y,z,_,nx,ny,nz")
    expect("s.raw", pack("<3h", 1, 2, 3), pack("<3h", -1, 2, 3), *MIRROR,
           "--stride", "6", "--type", "i16")
    refuse("s.dat", scan(4), ["--format kitti"], *MIRROR)
    refuse("s.raw", scan(4), ["--stride"], *MIRROR, status=2)
    refuse("s.raw", scan(4), ["bytes 8 to 11"], *MIRROR, "--stride", "8", status=2)
    refuse("s.raw", scan(4), ["--type"], *MIRROR, "--stride", "16", "--type", "f16", status=2)


tap.main()
