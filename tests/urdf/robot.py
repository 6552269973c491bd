"""Gives Orocos KDL a URDF, through a reader that shares nothing with xfold's."""

import re
from html.parser import HTMLParser

try:
    import PyKDL as kdl
except ImportError:
    kdl = None

REAL_ROBOTS = ["baxter", "panda", "romeo_laas_small", "turtlebot3_waffle", "ur5"]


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

    def chain_to(self, link, values):
        """From the root: KDL's chain, its positions, and the joints that they belong to."""
        parent_joints = {joint["child"]["link"]: joint for joint in self.joints.values()}
        joints = []
        while link in parent_joints:
            joints.insert(0, parent_joints[link])
            link = joints[0]["parent"]["link"]
        chain = kdl.Chain()
        for joint in joints:
            chain.addSegment(segment(joint))
        positions = kdl.JntArray(chain.getNrOfJoints())
        moving = [joint for joint in joints if joint["joint"]["type"] != "fixed"]
        for i, joint in enumerate(moving):
            positions[i] = self.value(joint, values)
        return chain, positions, moving

    def to_root(self, link, values):
        chain, positions, _ = self.chain_to(link, values)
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
