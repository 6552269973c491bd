"""The causes that the random rigs of planted.py do not reach, and the limits of the search."""

import json
from pathlib import Path

import tap

MOVE = "translate (1, 2, 3) m"
HEAD = f"frame base : ros\nframe head : ros in base {{ rotate 30 deg about z; {MOVE} }}\n"
EYE = "frame eye : opengl\nframe clip : opengl_clip\n"
PLANES = "near: 1 m, far: 9 m"
ROBOT = """<robot name="r"><link name="base"/><link name="tool"/>
<joint name="j" type="fixed"><parent link="base"/><child link="tool"/>
<origin xyz="100 0 250" rpy="0 0 0.5"/></joint></robot>"""

# A file, and words of the first cause named.
CASES = {
    "a_direction_word": (
        "frame a : ros\nframe b : ros in a { translate 2 m down }\n"
        "assert b -> a maps point (0, 0, 0) to (0, 0, 2)", "`translate 2 m up`"),
    "a_yaw": (
        "frame a : ros\nframe b : opencv in a { yaw left 90 deg }\n"
        "assert b -> a maps direction forward to right", "`yaw right 90 deg`"),
    "a_heading": (
        "frame map : enu\nframe car : ros in map facing north\n"
        "assert car -> map maps direction forward to east", "`facing east`"),
    "a_convert_with_a_heading": (
        "frame map : enu\nframe car : ros\ntransform car -> map { translate (1, 2, 3) m }\n"
        "assert car -> map maps point (1, 0, 0) to (1, 3, 3)",
        "`{ convert facing north; translate (1, 2, 3) m }`"),
    "a_convert_too_many": (
        "frame a : ros\nframe b : opencv in a\n"
        "transform b -> a { convert; quaternion xyzw (-0.5, 0.5, -0.5, 0.5) }",
        "already hold this `convert`"),
    "a_position_for_a_translation": (
        HEAD + "transform base -> head { rotate -30 deg about z; translate (1, 2, 3) m }",
        "`translate (-1, -2, -3) m; rotate -30 deg about z`"),
    "a_step_within_inverse": (
        HEAD + f"transform base -> head {{ inverse {{ rotate 30 rad about z; {MOVE} }} }}",
        "`rotate 30 deg about z`"),
    "a_needless_inverse": (
        HEAD + f"transform head -> base {{ inverse {{ rotate 30 deg about z }}; {MOVE} }}",
        "without the `inverse`"),
    "a_named_value": (
        HEAD + "const t = (1, 2, 3) mm\n"
        "transform head -> base { rotate 30 deg about z; translate t }", "`translate (1, 2, 3) m`"),
    "a_unit_in_a_sum": (
        "const t = 0.5 rad\nassert { rotate t + 1 rad about z } == { rotate 1.5 deg about z }",
        "`rotate 0.0261799387799 rad about z`"),
    "a_habit_in_one_link": (
        "assert { rotate 10 rad about x; rotate 20 rad about y } == "
        "{ euler fixed (x: 10 deg, y: 20 deg, z: 0) }",
        "`euler fixed (x: 10 rad, y: 20 rad, z: 0)`"),
    "a_habit_along_the_route": (
        "frame a : ros\nframe b : ros in a { quaternion wxyz (0, 0, 0.6, 0.8) }\n"
        "frame c : ros in b { quaternion wxyz (0, 0.28, 0, 0.96) }\n"
        "assert c -> a == { rotate 32.520409 deg about y; rotate 73.739795 deg about z }",
        "xyzw order, not wxyz, here and in 1 more step"),
    "a_step_list_used_twice": (
        "steps up { translate 1 mm up }\nframe a : ros\nframe b : ros in a { use up }\n"
        "frame c : ros in b { use up }\nassert c -> a maps point (0, 0, 0) to (0, 0, 2)",
        "`translate 1 m up`"),
    "a_step_list_on_both_sides_is_no_cause": (
        "steps up { translate 1 m up }\nframe a : ros\nframe b : ros in a { use up }\n"
        "assert b -> a == { use up; translate 999 m up }", None),
    "the_sign_of_a_param": (
        "param a : deg\nframe p : ros\nframe c : ros in p { rotate a about z; translate 1 m x }\n"
        "transform c -> p { rotate -a about z; translate 1 m x }", "`rotate a about z`"),
    "an_assertion_backwards": (
        HEAD + "frame eye : ros in head { translate 1 m up }\n"
        "assert base -> eye maps point (0, 0, 0) to (1, 2, 4)", "it holds with `eye -> base`"),
    "a_placement_backwards": (
        HEAD + "assert base -> head maps point (0, 0, 1) to (1, 2, 4)", "inverse of this agrees"),
    "tuples_in_metres": (
        "frame a : dicom\nframe b : dicom in a { translate (0.1, 0.2, 0.3) m; scale 2 }\n"
        "assert b -> a maps point (0, 0, 0) to (0.2, 0.4, 0.6)", "look like metres"),
    "a_horizontal_field_of_view": (
        EYE + f"transform eye -> clip {{ perspective (fovy: 90 deg, aspect: 2, {PLANES}) }}\n"
        "assert eye -> clip maps point (1, 0.5, -1) to (1, 1, -1)", "horizontal field of view"),
    "half_a_pixel": (
        "frame c : opencv\nframe i : opencv_image\n"
        "transform c -> i { pinhole (fx: 500, fy: 500, cx: 320, cy: 240) }\n"
        "assert c -> i maps point (0, 0, 1) to (319.5, 239.5, 1)", "half a pixel"),
    "a_sign_in_a_matrix": (
        "assert { matrix column_vectors [[0.8, 0.6, 0], [0.6, 0.8, 0], [0, 0, 1]] } is rigid",
        "the sign of"),
    "a_joint_of_a_robot": (
        'import "robot.urdf"\nassert tool -> base maps point (0, 0, 0) to (0.1, 0, 0.25)',
        '`xyz="0.1 0 0.25"`'),
    "a_narrow_failure_has_no_cause": (
        "frame a : ros\nframe b : ros in a { translate (1, 0.0002, 0) m }\n"
        "transform b -> a within 2 mm { translate (1.00198, -0.0002, 0) m }", None),
}


def errors(text):
    Path("rig.xf").write_text(text)
    return json.loads(tap.run(tap.XFOLD, "check", "--json", "rig.xf", status=1).stdout)[
        "files"][0]["diagnostics"]


def causes(error):
    return [note["message"] for note in error["notes"] if note["line"]]


def run_case(text, words):
    Path("robot.urdf").write_text(ROBOT)
    [error] = errors(text)
    assert words in causes(error)[0] if words else not causes(error), error


def chain(length):
    return "frame f0 : ros\n" + "".join(
        f"frame f{i + 1} : ros in f{i} {{ translate 1 m up }}\n" for i in range(length))


def test_a_loop_round_a_very_long_chain_still_has_its_own_steps_tried(folder):
    [error] = errors(chain(50000) + "transform f50000 -> f0 { translate 50000 m down }")
    assert "f50000 -> f49999 -> f49998 -> ... -> f2 -> f1 -> f0" in error["message"]
    assert any("`translate 50000 m up`" in cause for cause in causes(error))


def test_a_mistake_is_found_in_the_middle_of_a_long_chain(folder):
    text = chain(1000).replace("in f600 { translate 1 m up", "in f600 { translate 1 mm up")
    [error] = errors(text + "assert f1000 -> f0 maps point (0, 0, 0) to (0, 0, 1000)")
    assert [note["line"] for note in error["notes"]] == [602]


def test_the_search_is_bounded_in_a_link_of_very_many_steps(folder):
    for angle, count in (("1 deg", 20000), ("a", 500)):
        steps = f"rotate {angle} about (1, 2, 3); translate 1 m x; " * count
        [error] = errors(f"param a : deg\nassert {{ {steps} }} maps point (0, 0, 0) to (1, 2, 3)")
        assert "cut short" in error["notes"][-1]["message"]


def test_thousands_of_failures_are_all_reported_and_say_when_the_search_gave_up(folder):
    found = errors(chain(2000) + "assert f2000 -> f0 maps point (0, 0, 0) to (1, 2, 3)\n" * 3000)
    assert len(found) == 3000
    assert "cut short" in found[-1]["notes"][0]["message"]


tap.main((name, lambda folder, case=case: run_case(*case)) for name, case in CASES.items())
