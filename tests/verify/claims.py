"""What holds and what does not: each form of assertion, each tolerance, and params."""

import json
import subprocess
from pathlib import Path

import tap

FRAMES = """
convention fine like ros { unit mm }
convention tiny like ros { unit nm }
frame base : ros
frame same : ros in base
frame milli : fine in base
frame nano : tiny in base
frame game : unity in base
frame cam : opencv in base
frame eye : opengl in base
frame image : opencv_image
frame clip : opengl_clip
transform cam -> image { pinhole (fx: 500, fy: 500, cx: 320, cy: 240) }
transform eye -> clip { perspective (fovy: 90 deg, aspect: 1, near: 1 m, far: 9 m) }
param a : deg
param b : rad
param s : number
param d : mm
param v : vector m
param q : quaternion xyzw
param pose : rigid matrix as direct3d
param any : affine matrix as opengl
frame arm : ros in base { rotate a about z; translate 1 m up }
"""


def lens(k):
    rows = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -1.25, -2.25], [0, 0, -1, 0]]
    return f"projective matrix column_vectors {[[k * x for x in row] for row in rows]}"


def camera(fx):
    return f"pinhole (fx: {fx}, fy: 500, cx: 320, cy: 240)"


# "holds" is decided or proved, and "sampled" holds on samples. Anything else is an error's code,
# and then words that it has.
CASES = {
    "handedness": [
        ("assert game is left_handed", "holds"),
        ("assert game is not right_handed", "holds"),
        ("assert base is left_handed", "assert-handedness: base is right-handed"),
        ("assert base is not right_handed", "assert-handedness"),
    ],
    "classes": [
        ("assert milli -> base is similarity", "holds"),
        ("assert nano -> base is invertible", "holds"),
        ("assert milli -> base is rigid", "assert-class: a scale of 0.001"),
        ("assert milli -> base is rigid", "assert-class: it takes mm and gives m"),
        ("assert game -> base is rigid", "assert-class: a change of hand"),
        ("assert game -> base is not reflecting", "assert-class"),
        ("assert cam -> image is projective", "holds"),
        ("assert cam -> image is affine", "assert-class: an image"),
        ("assert { translate 1 m x } is permutation", "assert-class: moves the origin by 1 m"),
        ("assert { scale (1, 1, 0) } is invertible", "assert-class: flattens"),
        ("assert { scale 1.0000001 } is identity", "holds"),
        ("assert { scale 1.0000001 } is identity within 0", "assert-class"),
        ("assert { scale 1.0001 } is not rigid", "holds"),
        ("assert { scale 1.0001 } is not rigid within 1e-3", "assert-class"),
    ],
    "classes_with_a_length_and_an_angle": [
        ("assert { rotate 1 deg about (1, 2, 3) } is identity within 1 deg", "holds"),
        ("assert { rotate 1.01 deg about (1, 2, 3) } is identity within 1 deg", "assert-class"),
        ("assert { translate 1 mm x } is identity within 1 deg", "assert-class"),
        ("assert { translate 1 mm x } is identity within 1 mm", "holds"),
        ("assert { rotate 91 deg about z } is permutation within 2 deg", "holds"),
        ("assert { rotate 93 deg about z } is permutation within 2 deg", "assert-class"),
        ("assert { scale 1.01 } is rigid within 0.011 rad", "holds"),
        ("assert { scale 1.01 } is rigid within 0.009 rad", "assert-class"),
        ("assert { reflect z } is rigid within 1 deg", "assert-class"),
        ("assert { scale (2, 2, 2.001) } is similarity within 0.1 deg", "holds"),
        ("assert { scale (2, 2, 2.1) } is similarity within 0.1 deg", "assert-class"),
    ],
    "points": [
        ("assert base -> milli maps point (1, 2, 3) to (1000, 2000, 3000) within 0", "holds"),
        ("assert { scale 0.1 } maps point (3, 0, 0) to (0.3, 0, 0) within 0", "holds"),
        ("assert base -> milli maps point (1, 0, 0) to (1000.5, 0, 0) within 0.4", "assert-maps"),
        ("assert base -> milli maps point (1, 0, 0) to (1000.5, 0, 0) within 0.6", "holds"),
        ("assert base -> milli maps point (1, 0, 0) to (1003, 4, 0) within 5 mm", "holds"),
        ("assert base -> milli maps point (1, 0, 0) to (1003, 4, 0) within 4.9 mm",
         "assert-maps: 5 mm away"),
        ("assert base -> same maps point (1, 0, 0) to (1, 0.001, 0) within 5 deg", "assert-maps"),
        ("assert cam -> image maps point (1, 0, 2) to (570, 240, 2)", "holds"),
        ("assert image -> cam maps point (570, 240, 2) to (1, 0, 2)", "holds"),
        ("assert cam -> image maps point (0, 0, 2) to (321, 240, 2) within 4.1 mm", "holds"),
        ("assert cam -> image maps point (0, 0, 2) to (321, 240, 2) within 3.9 mm", "assert-maps"),
        ("assert cam -> image maps point (0, 0, 0) to (0, 0, 0) within 1e300",
         "assert-maps: nothing finite"),
        ("assert eye -> clip maps point (1, 0, 0) to (0, 0, 0) within 1e300",
         "assert-maps: nothing finite"),
    ],
    "directions_and_normals": [
        ("assert milli -> base maps direction forward to forward within 0", "holds"),
        ("assert milli -> base maps direction (1000, 0, 0) to (1, 0, 0)", "holds"),
        ("assert milli -> base maps direction (1, 0, 0) to (1, 0, 0) within 1 deg",
         "assert-maps: 0.001 times as long"),
        ("assert base -> same maps direction (100, 1, 0) to forward within 0.6 deg", "holds"),
        ("assert base -> same maps direction (100, 1, 0) to forward within 0.5 deg",
         "assert-maps: 0.5729 deg off forward, towards left"),
        ("assert base -> game maps direction left to right", "assert-maps: 180 deg"),
        ("assert { scale (0, 1, 1) } maps direction x to x within 180 deg", "assert-maps"),
        ("assert { reflect z } maps normal (0, 0, 1) to (0, 0, -1)", "holds"),
        ("assert { scale (2, 1, 1) } maps normal (1, 1, 0) to (1, 2, 0)", "holds"),
        ("assert { scale (2, 1, 1) } maps normal (1, 1, 0) to (2, 1, 0)", "assert-maps"),
        ("assert { scale (1, 1, 0) } maps normal (0, 0, 1) to (0, 0, 1)", "assert-maps: flattens"),
        ("assert cam -> image maps direction (0, 0, 1) to (320, 240, 1)", "assert-meaningless"),
        ("assert eye -> clip maps normal (0, 0, 1) to (0, 0, 1)", "assert-meaningless"),
    ],
    "equality": [
        ("assert { rotate 10 deg about z; rotate 20 deg about z } == { rotate 30 deg about z } "
         "within 0 m, 0 deg", "holds"),
        ("assert nano -> base == { scale 1e-9 } within 0", "holds"),
        ("assert nano -> base == { scale 2e-9 }", "assert-equal: a scale of 0.5"),
        ("assert base -> nano == { scale 1000000001 }", "holds"),
        ("assert base -> milli == { convert; translate 0.5 mm up } within 0.6", "holds"),
        ("assert base -> milli == { convert; translate 0.5 mm up } within 0.4", "assert-equal"),
        ("assert base -> milli == { convert; translate 0.5 mm up } within 0.5 mm", "holds"),
        ("assert base -> same == { rotate 0.01 deg about z } within 1 m", "assert-equal"),
        ("assert base -> same == { reflect z } within 1 m, 90 deg", "assert-equal: a mirror"),
        ("assert { scale (1, 1, 0) } == { scale (1, 1, 0) } within 1 mm, 1 deg", "holds"),
        ("assert { scale (1, 1, 0) } == { scale (1, 0, 1) } within 1 mm, 1 deg", "assert-equal"),
    ],
    "projective_equality": [
        (f"assert eye -> clip == {{ {lens(1)} }} within 0", "holds"),
        (f"assert eye -> clip == {{ {lens(3)} }} within 0", "holds"),
        (f"assert eye -> clip == {{ {lens(3)} }} within 1 mm, 0.1 deg", "holds"),
        (f"assert eye -> clip == {{ {lens(-1)} }}", "assert-equal"),
        (f"assert eye -> clip == {{ {lens(-1)} }} within 1 mm, 0.1 deg", "assert-equal"),
        (f"assert {{ {lens(1e-9)} }} == {{ scale 2; {lens(1e-9)} }}", "assert-equal"),
        (f"assert cam -> image == {{ {camera(500.5)} }} within 0.1 deg", "holds"),
        (f"assert cam -> image == {{ {camera(502)} }} within 0.1 deg", "assert-equal"),
        (f"assert cam -> image == {{ translate 3 mm right; {camera(500)} }} within 2 mm",
         "assert-equal: by 3 mm and 0 deg"),
    ],
    "loops": [
        ("transform same -> base within 2 mm { translate 2 mm up }", "holds"),
        ("transform same -> base within 2 mm { translate 2.1 mm up }",
         "loop-open: by 2.1 mm and 0 deg"),
        ("transform same -> base { translate 0.01 mm up }", "loop-open: within 2 mm, 0.1 deg"),
        ("transform same -> base within 1 m, 179 deg { scale 1000 }", "loop-open: scale of 1000"),
        ("transform same -> base within 1 m, 179 deg { scale 0.001 }", "loop-open"),
        ("transform game -> cam within 0 { convert }", "holds"),
        ("transform game -> cam { convert; rotate 3 deg about up; translate (0.3, 0.4, 0) m }",
         "loop-open: game -> cam disagrees with game -> base -> cam by 0.5 m and 3 deg"),
        ("transform milli -> base within 1 mm, 1 deg { convert; rotate 0.9 deg about z }", "holds"),
    ],
    "params_proved": [
        ("assert arm -> base is rigid", "holds"),
        ("assert arm -> base is rigid within 1 mm, 1 deg", "holds"),
        ("assert arm -> game is not rigid", "holds"),
        ("assert arm -> milli is not orthogonal", "holds"),
        ("assert arm -> base is not reflecting", "holds"),
        ("assert arm -> image is not affine", "holds"),
        ("assert arm -> base maps direction up to up", "holds"),
        ("assert arm -> base maps point (0, 0, 0) to (0, 0, 1)", "holds"),
        ("assert { matrix pose; quaternion q; translate v } is rigid", "holds"),
        ("transform arm -> base within 0 { rotate a about z; translate 1 m up }", "holds"),
    ],
    "params_sampled": [
        ("assert { rotate a about z; rotate b about z } == { rotate a + b about z }", "sampled"),
        ("assert { matrix pose; inverse { matrix pose } } is identity within 1e-20", "sampled"),
        ("assert { quaternion q; inverse { quaternion q } } is identity", "sampled"),
        ("assert { matrix any; inverse { matrix any } } is identity", "sampled"),
        ("assert { scale s * s + 1 } is not reflecting", "sampled"),
    ],
    "params_that_break_it": [
        ("assert arm -> base maps direction forward to forward", "assert-maps: with a = "),
        ("assert { rotate a about z } is not identity", "assert-class: with a = 0 deg"),
        ("assert { scale s } is invertible", "assert-class: with s = 0"),
        ("assert { scale s } is not reflecting", "assert-class: with s = -"),
        ("assert { matrix any } is rigid", "assert-class: with any = ("),
        ("assert { matrix any } is invertible", "assert-class"),
        ("assert { translate d x; quaternion q } == { quaternion q; translate d x }",
         "assert-equal: mm and q = ("),
        ("assert { scale sqrt(4 * s) } == { scale 2 * sqrt(s) + 1e-9 * s }",
         "check-not-finite: with s = -"),
    ],
}


def reports(texts):
    for i, text in enumerate(texts):
        Path(f"{i}.xf").write_text(text)
    names = [f"{i}.xf" for i in range(len(texts))]
    result = subprocess.run([tap.XFOLD, "check", "--json", *names], capture_output=True)
    assert result.returncode in (0, 1), result.stderr
    return json.loads(result.stdout)["files"]


def is_as_expected(report, expected):
    if expected in ("holds", "sampled"):
        return (not report["diagnostics"] and report["assertions"] + report["loops"] == 1
                and report["sampled"] == (expected == "sampled"))
    code, _, words = expected.partition(": ")
    found = report["diagnostics"]
    return (report["failed"] == 1 and [d["code"] for d in found] == [code]
            and any(words in d["message"] for d in found + found[0]["notes"]))


def run_cases(cases):
    found = reports([FRAMES + claim for claim, _ in cases])
    wrong = [f"{claim}\n  expected {expected}\n  got {report}"
             for (claim, expected), report in zip(cases, found)
             if not is_as_expected(report, expected)]
    assert not wrong, "\n".join(wrong)


def test_the_values_reported_do_break_it(folder):
    claim = "assert { rotate a about z; translate d x } maps point (1, 0, 0) to (1, 0, 0)"
    [error] = reports(["param a : deg\nparam d : mm\n" + claim])[0]["diagnostics"]
    values = error["notes"][0]["message"].removeprefix("this is with ").split(" and ")
    [again] = reports(["".join(f"const {v}\n" for v in values) + claim])[0]["diagnostics"]
    assert again["message"] == error["message"]


tap.main((name, lambda folder, cases=cases: run_cases(cases)) for name, cases in CASES.items())
