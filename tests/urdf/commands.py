"""Whole commands on URDF files, and what urdfdom says of the same files."""

import math
import os
import re
import subprocess
from pathlib import Path

import tap

ROBOTS = tap.ROOT / "tests/urdf/robots"
LINKS = '<link name="a"/><link name="b"/><link name="c"/>'


def joint(name, parent, child, inside="", kind="revolute"):
    return (f'<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{child}"/>'
            f'{inside}</joint>')


def robot(*lines):
    """The links are on line 1, and the lines given start at line 2."""
    return "\n".join([f'<robot name="r">{LINKS}', *lines, "</robot>"])


def with_second_joint(inside, kind="revolute", first_kind="revolute"):
    return robot(joint("j", "a", "b", kind=first_kind), joint("k", "b", "c", inside, kind))


def matrix(file, start, end, *settings):
    printed = tap.run(tap.XFOLD, "matrix", file, "--from", start, "--to", end,
                      *(f"--set={setting}" for setting in settings)).stdout
    return [round(float(word), 12) for word in printed.split()[:12]]


def check(text, status):
    Path("r.urdf").write_text(text, "utf-8")
    return tap.run(tap.XFOLD, "check", "r.urdf", status=status, timeout=100).stderr


def test_external_entities_are_never_opened(_):
    os.mkfifo("pipe")  # opening it would wait for ever
    for declaration in ['<!ENTITY e SYSTEM "pipe">', '<!ENTITY % e SYSTEM "pipe"> %e;']:
        assert "urdf-entity" in check(f"<!DOCTYPE robot [{declaration}]>" + robot("&e;"), 0)
    check('<!DOCTYPE robot SYSTEM "pipe">' + with_second_joint(""), 0)


def test_planar_joint(_):
    assert matrix(ROBOTS / "mobile.urdf", "cart", "world", "drive.position=3,4,99",
                  f"drive.angle={math.pi / 2}") == [0, -1, 0, 3, 1, 0, 0, 4, 0, 0, 1, 0.5]


def test_floating_joint(_):
    assert matrix(ROBOTS / "mobile.urdf", "ball", "world", "throw.position=3,4,5",
                  "throw.orientation=1,0,0,0") == [1, 0, 0, 4, 0, -1, 0, 4, 0, 0, -1, 5]


def test_params_have_the_joints_names_in_the_files_order(_):
    Path("r.urdf").write_text(robot(joint("z", "b", "c"), joint("y", "a", "b", kind="floating")))
    Path("r.xf").write_text('import "r.urdf" as one\nimport "r.urdf" as two\n'
                            "transform two.a -> one.a { }\n"
                            "kernel k : one.c -> two.b { matrix as ros }\n")
    tap.run(tap.XFOLD, "compile", "r.xf", "-o", "r.c")
    assert re.findall(r"float ((?:one|two)_\w+(?:\[\d])?);", Path("r.h").read_text()) == [
        "one_z", "one_y_position[3]", "one_y_orientation[4]", "two_y_position[3]",
        "two_y_orientation[4]"]


def test_encodings(_):
    text = (ROBOTS / "oddities.urdf").read_text("utf-8")
    for encoding in ["utf-8-sig", "utf-16", "utf-16-be", "latin-1"]:
        Path("r.urdf").write_text(text, encoding, newline="\r\n")
        assert matrix("r.urdf", 'pièce & "part"', "base") == [0, -1, 0, 1, 0, 0, -1, 2, 1, 0, 0, 3]


def test_deep_robot(_):
    """As deep in its links as in its mimics, with children first, and in its XML."""
    depth = 30000
    joints = [joint(f"j{i}", f"l{i}", f"l{i + 1}", f'<mimic joint="j{i - 1}"/>' * (i > 0),
                    "prismatic") for i in reversed(range(depth))]
    links = [f'<link name="l{i}"/>' for i in reversed(range(depth + 1))]
    Path("r.urdf").write_text("\n".join(["<robot>", *joints, *links, "<a>" * depth, "</a>" * depth,
                                         "</robot>"]))
    assert matrix("r.urdf", f"l{depth}", "l0", "j0=0.5")[3] == depth / 2


def test_what_urdfdom_reads(_):
    tap.need("check_urdf")
    tree = [joint("j", "a", "b", '<origin xyz="1 2 3"/>', "fixed")]

    def ending(inside="", more="", kind="continuous"):
        return robot(*tree, joint("k", "b", "c", inside, kind), more)

    texts = [ending(more=more) for more in [
        '<gazebo a="R&D <">&& &nbsp; \a ]]></gazebo>', '<gazebo a="1"b=2 />', "<!-- -- -->",
        "<!remark>", '<?xml version="1.0"?>', "<xacro:sensors/>", '<xacro:include filename="f"/>',
        joint("l", "a", "c", kind="fixed"), '<link name="d"/>' + joint("l", "d", "d", kind="fixed"),
        '<link name="d"><xacro:inertia/></link>' + joint("", "a", "d", kind="continuous")]]
    texts += [ending(inside) for inside in [
        '<mimic joint="gone"/>', '<mimic joint="k"/>', '<mimic joint=""/>', '<axis xyz="0 0 0"/>',
        "<axis/>", '<origin quat_xyzw="0 0 1"/>', '<origin rpy="0 0 0" quat_xyzw="0 0 1 0"/>',
        '<origin xyz=" +1.  .5e1 -0 "/>', '<hardware name="${x}"/>']]
    texts += [ending('<mimic joint="j"/>', kind="planar"), "<note/>" + ending(),
              ending() + "<gazebo/>", ending() + "text", ending() + "</robot>", ending() + "\0\0"]
    for text in texts:
        check(text, 0)
        assert matrix("r.urdf", "b", "a")[3::4] == [1, 2, 3], text
        assert subprocess.run(["check_urdf", "r.urdf"], capture_output=True).returncode == 0, text


tap.main()
