"""Paths between random links at random joint values, against Orocos KDL.

KDL is given the robot by the reader here, which shares nothing with xfold's.
"""

import random
import re
from html.parser import HTMLParser

import tap

try:
    import PyKDL as kdl
except ImportError:
    kdl = None

REAL_ROBOTS = ["baxter", "panda", "romeo_laas_small", "turtlebot3_waffle", "ur5"]
PATHS = 25


class Robot(HTMLParser):
    """A joint is a dictionary, from its own tag and each of its children's to their attributes."""

    def __init__(self, file):
        super().__init__()
        self.open_tags, self.links, self.joints = [], [], {}
        self.feed(re.sub(r"<!\[CDATA\[.*?]]>", "", file.read_text("utf-8")))

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        if self.open_tags == ["robot"] and tag == "link":
            self.links.append(attributes["name"])
        elif self.open_tags == ["robot"] and tag == "joint":
            self.joints[attributes["name"]] = self.latest = {"joint": attributes}
        elif self.open_tags == ["robot", "joint"]:
            self.latest[tag] = attributes
        self.open_tags.append(tag)

    def handle_endtag(self, tag):
        self.open_tags.pop()

    def params(self):
        return [name for name, joint in self.joints.items()
                if joint["joint"]["type"] != "fixed" and "mimic" not in joint]

    def value(self, joint, values):
        if "mimic" not in joint:
            return values[joint["joint"]["name"]]
        leader = self.value(self.joints[joint["mimic"]["joint"]], values)
        return leader * numbers(joint, "mimic", "multiplier", "1")[0] + \
            numbers(joint, "mimic", "offset", "0")[0]

    def to_root(self, link, values):
        parent_joints = {joint["child"]["link"]: joint for joint in self.joints.values()}
        joints = []
        while link in parent_joints:
            joints.insert(0, parent_joints[link])
            link = joints[0]["parent"]["link"]
        chain = kdl.Chain()
        for joint in joints:
            chain.addSegment(segment(joint))
        positions = kdl.JntArray(chain.getNrOfJoints())
        for i, joint in enumerate(j for j in joints if j["joint"]["type"] != "fixed"):
            positions[i] = self.value(joint, values)
        frame = kdl.Frame()
        assert kdl.ChainFkSolverPos_recursive(chain).JntToCart(positions, frame) >= 0
        return frame


def numbers(joint, tag, attribute, default):
    return [float(word) for word in joint.get(tag, {}).get(attribute, default).split()]


def segment(joint):
    rotation = kdl.Rotation.RPY(*numbers(joint, "origin", "rpy", "0 0 0")) * \
        kdl.Rotation.Quaternion(*numbers(joint, "origin", "quat_xyzw", "0 0 0 1"))
    origin = kdl.Frame(rotation, kdl.Vector(*numbers(joint, "origin", "xyz", "0 0 0")))
    if joint["joint"]["type"] == "fixed":
        return kdl.Segment(kdl.Joint(), origin)
    axis = rotation * kdl.Vector(*numbers(joint, "axis", "xyz", "1 0 0"))
    motion = kdl.Joint.TransAxis if joint["joint"]["type"] == "prismatic" else kdl.Joint.RotAxis
    return kdl.Segment(kdl.Joint(origin.p, axis, motion), origin)


def compare(file):
    if not kdl:
        raise tap.Skip("PyKDL is not installed")
    robot, rng = Robot(file), random.Random(file.name)
    # Every link is the start of some path, so every joint is on one.
    starts = robot.links + rng.choices(robot.links, k=max(0, PATHS - len(robot.links)))
    for start in starts:
        end = rng.choice(robot.links)
        values = {name: rng.uniform(-3.2, 3.2) for name in robot.params()}
        settings = [f"--set={name}={value!r}" for name, value in values.items()]
        printed = tap.run(tap.XFOLD, "matrix", file, "--from", start, "--to", end, *settings)
        assert not printed.stderr, printed.stderr
        frame = robot.to_root(end, values).Inverse() * robot.to_root(start, values)
        wanted = [frame[i, j] for i in range(3) for j in range(4)] + [0, 0, 0, 1]
        gaps = [abs(float(a) - b) for a, b in zip(printed.stdout.split(), wanted, strict=True)]
        assert all(gap <= 1e-12 for gap in gaps), f"{start} -> {end} is off by {max(gaps)}"


def test_oddities(_):
    compare(tap.ROOT / "tests/urdf/robots/oddities.urdf")


def test_example_arm(_):
    compare(tap.ROOT / "examples/arm/arm.urdf")


tap.main((name, lambda _, name=name: compare(tap.data(f"data/urdf/{name}.urdf")))
         for name in REAL_ROBOTS)
