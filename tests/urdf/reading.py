"""What the URDF importer declares, and what it says of files that are wrong."""

import math
import os
import re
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


# The file, and the line, code and some words of its one diagnostic.
ERRORS = {
    "empty": ("", 1, "xml", "not valid XML"),
    "unclosed_tag": (robot('<joint name="j">'), 3, "xml", "<joint> is still open"),
    "cut_short": (robot("<link name='d'/>")[:-9], 2, "xml", "ends too soon"),
    "unclosed_comment": (robot("<!-- no end"), 2, "xml", "not valid XML"),
    "stray_ampersand": (robot('<link name="d & e"/>'), 2, "xml", "not valid XML"),
    "control_character": (robot("", "\a"), 3, "xml", "not valid XML"),
    "sdf": ('<sdf version="1.7"/>', 1, "not-robot", "SDFormat"),
    "no_links": ("<robot/>", 1, "incomplete", "no links"),
    "xacro_element": (robot("", '<xacro:include filename="x"/>'), 3, "xacro", "unexpanded xacro"),
    "xacro_without_prefix": (robot('<macro name="m"/>'), 2, "xacro", "unexpanded xacro"),
    "xacro_in_joint": (with_second_joint('<xacro:insert_block name="o"/>'), 3, "xacro", "xacro"),
    "xacro_number": (with_second_joint('<origin xyz="0 0 ${h}"/>'), 3, "xacro", "xacro"),
    "xacro_name": (robot('<link name="$(arg prefix)d"/>'), 2, "xacro", "xacro"),
    "unnamed_link": (robot("<link/>"), 2, "incomplete", "has no name"),
    "no_parent": (robot('<joint name="j" type="fixed"><child link="b"/></joint>'), 2, "incomplete",
                  "has no parent"),
    "no_type": (robot(joint("j", "a", "b", kind="")), 2, "incomplete", "has no type"),
    "misspelt_type": (with_second_joint("", "revolut"), 3, "joint-type", "`revolute`"),
    "unknown_type": (with_second_joint("", "ball"), 3, "joint-type", "planar or floating"),
    "duplicate_link": (robot('<link name="b"/>'), 2, "duplicate", "link named `b`"),
    "duplicate_joint": (robot(joint("j", "a", "b"), joint("j", "b", "c")), 3, "duplicate",
                        "joint named `j`"),
    "missing_link": (robot('<link name="wrist"/>', joint("j", "a", "wirst")), 3, "missing-link",
                     "`wrist`"),
    "two_parents": (robot(joint("j", "a", "c"), joint("k", "b", "c")), 3, "two-parents",
                    "`a` and `b`"),
    "cycle": (robot(joint("j", "a", "b"), joint("k", "b", "c"), joint("l", "c", "a")), 4, "cycle",
              "a -> c -> b -> a"),
    "own_parent": (robot(joint("j", "a", "a")), 2, "cycle", "a -> a"),
    "two_numbers": (with_second_joint('<origin xyz="1 2"/>'), 3, "number", "needs 3 numbers"),
    "four_numbers": (with_second_joint('<origin rpy="1 2 3 4"/>'), 3, "number", "has 4"),
    "decimal_comma": (with_second_joint('<origin xyz="0,5 0 0"/>'), 3, "number", "a point"),
    "unicode_minus": (with_second_joint('<origin xyz="\u22121 0 0"/>'), 3, "number", "U+2212"),
    "not_a_number": (with_second_joint('<origin xyz="nan 0 0"/>'), 3, "number", "`nan`"),
    "number_with_unit": (with_second_joint('<origin xyz="5mm 0 0"/>'), 3, "number", "`5mm`"),
    "lone_point": (with_second_joint('<origin xyz=". 0 0"/>'), 3, "number", "`.`"),
    "overflow": (with_second_joint('<origin xyz="1e999 0 0"/>'), 3, "number", "too large"),
    "two_rotations": (with_second_joint('<origin rpy="0 0 0" quat_xyzw="0 0 0 1"/>'), 3, "number",
                      "both"),
    "long_quaternion": (with_second_joint('<origin quat_xyzw="0 0 0 2"/>'), 3, "number",
                        "length 2"),
    "zero_axis": (with_second_joint('<axis xyz="0 0 0"/>'), 3, "axis", "no direction"),
    "missing_leader": (with_second_joint('<mimic joint="elbow"/>'), 3, "mimic", "`elbow`"),
    "mimics_itself": (with_second_joint('<mimic joint="k"/>'), 3, "mimic", "cycle"),
    "mimic_cycle": (robot(joint("j", "a", "b", '<mimic joint="k"/>'),
                          joint("k", "b", "c", '<mimic joint="j"/>')), 2, "mimic", "cycle"),
    "floating_leader": (with_second_joint('<mimic joint="j"/>', first_kind="floating"), 3, "mimic",
                        "several values"),
    "planar_mimic": (with_second_joint('<mimic joint="j"/>', "planar"), 3, "mimic",
                     "several values"),
    "entity_of_external_dtd": ('<!DOCTYPE robot SYSTEM "r.dtd">' + robot("&more;"), 2, "entity",
                               "never loaded"),
    "too_many_entities": ("<!DOCTYPE robot [" + "".join(f'<!ENTITY e{i} "&e{i + 1};">'
                                                        for i in range(999)) + "]>" + robot("&e0;"),
                          1, "entity", "too many"),
    "exploding_entities": ("<!DOCTYPE robot [" + "".join(f'<!ENTITY e{i} "{f"&e{i + 1};" * 9}">'
                                                         for i in range(30)) +
                           '<!ENTITY e30 "x">]>' + robot("&e0;"), 2, "xml", "amplification"),
}
WARNINGS = {
    "misspelt_attribute": (with_second_joint('<origin xzy="1 0 0"/>'), 3, "ignored", "`xzy`"),
    "second_origin": (with_second_joint("<origin/><origin/>"), 3, "ignored", "already has"),
    "two_roots": (robot(joint("j", "a", "b")), 1, "two-roots", "`c`"),
    "fixed_leader": (with_second_joint('<mimic joint="j"/>', first_kind="fixed"), 3, "mimic",
                     "is fixed"),
}


def diagnosis(severity, text, line, code, words):
    def test(_):
        said = check(text, 1 if severity == "error" else 0)
        found = re.findall(r"^r\.urdf:(\d+):\d+: (error|warning)\[(.*?)]", said, re.M)
        found = [one for one in found if one[2] != "nothing-checked"]
        assert found == [(str(line), severity, f"urdf-{code}")], said
        assert words in re.sub(r"(?m)^ *\d* \|.*", "", said), said
    return test


def test_an_error_points_at_the_value(_):
    assert check(robot('<link\n id="é>" name=\'a\'/>'), 1).startswith("r.urdf:3:16: error")


def test_several_errors_in_one_run(_):
    said = check(robot(joint("j", "a", "x"), joint("k", "b", "c", '<origin xyz="1"/>')), 1)
    assert said.count(": error[") == 2, said


def test_external_entities_are_never_opened(_):
    os.mkfifo("pipe")  # opening it would wait for ever
    for declaration in ['<!ENTITY e SYSTEM "pipe">', '<!ENTITY % e SYSTEM "pipe"> %e;']:
        assert "urdf-entity" in check(f"<!DOCTYPE robot [{declaration}]>" + robot("&e;"), 1)
    check('<!DOCTYPE robot SYSTEM "pipe">' + with_second_joint(""), 0)


def test_a_broken_import_has_no_cascade(_):
    Path("r.urdf").write_text("<robot>")
    Path("r.xf").write_text('import "r.urdf" as r\nframe f : ros in r.a { yaw left r.j }\n'
                            "assert f -> r.b is rigid\n")
    assert tap.run(tap.XFOLD, "check", "r.xf", status=1).stderr.count(": error[") == 1


def test_planar_joint(_):
    assert matrix(ROBOTS / "mobile.urdf", "cart", "world", "drive.position=3,4,99",
                  f"drive.angle={math.pi / 2}") == [0, -1, 0, 3, 1, 0, 0, 4, 0, 0, 1, 0.5]


def test_floating_joint(_):
    assert matrix(ROBOTS / "mobile.urdf", "ball", "world", "throw.position=3,4,5",
                  "throw.orientation=1,0,0,0") == [1, 0, 0, 4, 0, -1, 0, 4, 0, 0, -1, 5]


def test_mimic_of_a_fixed_joint_stays_at_its_offset(_):
    check(with_second_joint('<mimic joint="j" offset="2"/>', "prismatic", "fixed"), 0)
    assert matrix("r.urdf", "c", "a") == [1, 0, 0, 2, 0, 1, 0, 0, 0, 0, 1, 0]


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


tap.main([(name, diagnosis("error", *case)) for name, case in ERRORS.items()] +
         [(name, diagnosis("warning", *case)) for name, case in WARNINGS.items()])
