"""xfold pose, against SciPy's rotations."""

import json
import random
import shlex
from xml.etree import ElementTree

import numpy as np
from scipy.spatial.transform import Rotation

import tap

RIG = """
convention fine like ros { unit mm }
param turn : vector rad
frame "it's base" : fine
frame tool : fine in "it's base" { rotvec turn; translate (100, -250, 0.5) mm }
frame metres : ros in tool
frame double : fine in tool { scale 2 }
frame rounded : fine in tool {
  matrix column_vectors [[0.7071, -0.7071, 0], [0.7071, 0.7071, 0], [0, 0, 1]]
}
frame image : opencv_image
frame camera : opencv in metres
transform camera -> image { pinhole (fx: 500, fy: 500, cx: 320, cy: 240) }
"""


def pose(*words, status=0):
    with open("rig.xf", "w") as file:
        file.write(RIG)
    return tap.run(tap.XFOLD, "pose", *words, status=status)


def turned_by(rotvec, *more):
    return pose("rig.xf", "--from", "tool", "--to", "it's base", "--set",
                "turn=" + ",".join(map(str, rotvec)), *more).stdout


def check_same(rotation, wanted):
    assert np.allclose(rotation.as_matrix(), wanted.as_matrix(), rtol=0, atol=1e-12)


def test_every_spelling_is_the_same_rotation(_):
    random.seed(1)
    angles = [[random.uniform(-3, 3) for _ in range(3)] for _ in range(12)]
    angles += [[0, 0, 0], [np.pi, 0, 0], [0, 0, np.pi], [0.3, np.pi / 2, 1], [0.3, -np.pi / 2, 1]]
    for wanted in Rotation.from_euler("xyz", angles):
        answer = json.loads(turned_by(wanted.as_rotvec(), "--json"))
        assert (answer["from"], answer["to"], answer["unit"]) == ("tool", "it's base", "mm")
        assert answer["translation"] == [100, -250, 0.5]
        x, y, z, w = answer["quaternion_xyzw"]
        assert answer["quaternion_wxyz"] == [w, x, y, z] and w >= 0
        check_same(Rotation.from_quat([x, y, z, w]), wanted)
        check_same(Rotation.from_euler("xyz", answer["rpy"]), wanted)
        check_same(Rotation.from_rotvec(answer["rotvec"]), wanted)


def test_the_lines_to_paste_are_in_metres_and_name_the_parent(_):
    wanted = Rotation.from_rotvec([0.4, -1, 2])
    lines = turned_by([0.4, -1, 2]).splitlines()
    words = shlex.split(next(line for line in lines if line.startswith("ros2 ")))
    flags = dict(zip(words[4::2], words[5::2]))
    assert (flags["--frame-id"], flags["--child-frame-id"]) == ("it's base", "tool")
    assert [float(flags["--" + axis]) for axis in "xyz"] == [0.1, -0.25, 0.0005]
    check_same(Rotation.from_quat([float(flags["--q" + axis]) for axis in "xyzw"]), wanted)
    origin = ElementTree.fromstring(lines[-1])
    assert origin.get("xyz") == "0.1 -0.25 0.0005"
    check_same(Rotation.from_euler("xyz", [float(a) for a in origin.get("rpy").split()]), wanted)


def test_left_handed_frames_get_no_lines_to_paste(_):
    text = pose("--from", "unity", "--to", "unity").stdout
    assert "quaternion_xyzw" in text and "left-handed" in text and "<origin" not in text


def test_a_path_that_is_not_rigid_is_told_why(_):
    for start, why in [("metres", "in m and the other in mm"), ("double", "scales by 2"),
                       ("rounded", "`rigid matrix`"), ("image", "space frames")]:
        result = pose("rig.xf", "--from", start, "--to", "tool", status=1)
        assert "is not rigid" in result.stderr and why in result.stderr, result.stderr
        assert not result.stdout
    assert "left-handed" in pose("--from", "ros", "--to", "unity", status=1).stderr


tap.main()
