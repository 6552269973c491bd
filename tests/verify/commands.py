"""`xfold check` and `xfold explain` as a user meets them, and the acceptance files."""

import json
import re
from pathlib import Path

import tap

RIG = """convention scanner { x right; y forward; z up; unit mm }
param tilt : deg
frame base   : ros
frame lidar  : scanner in base { yaw left 90 deg; translate (0.2, 0, 1.1) m }
frame camera : opencv in base  { pitch down tilt; translate 1.4 m up }
frame image  : opencv_image
transform camera -> image { pinhole (fx: 720, fy: 720, cx: 639.5, cy: 359.5) }
"""


def xfold(*words, status=0):
    return tap.run(tap.XFOLD, *words, status=status)


def write(name, text):
    Path(name).write_text(text)
    return name


def has_lines(output, *lines):
    squeezed = [" ".join(line.split()) for line in output.splitlines()]
    for line in lines:
        assert line in squeezed, f"{line!r} is not in:\n{output}"


def test_acceptance_files_that_pass(folder):
    files = sorted(tap.data("acceptance/pass").glob("*.xf"))
    stated = sum(len(re.findall("^assert ", f.read_text(), re.MULTILINE)) for f in files)
    result = xfold("check", *files)
    assert stated > 0 and f"checked {stated} assertions" in result.stdout and not result.stderr


def test_acceptance_files_that_fail(folder):
    files = sorted(tap.data("acceptance/fail").glob("*.xf"))
    assert files
    for file in files:
        line, words = re.match(r"# line (\d+): names (.*)", file.read_text()).groups()
        assert re.match(rf"{re.escape(str(file))}:{line}:\d+: error",
                        xfold("check", file, status=1).stderr), file
        [error] = json.loads(xfold("check", "--json", file, status=1).stdout)[
            "files"][0]["diagnostics"]
        said = " ".join(part["message"] for part in [error] + error["notes"])
        assert all(word in said for word in words.split(" and ")), (file, said)


def test_check_reports_every_failure_of_every_file(folder):
    good = write("good.xf", RIG + "assert camera -> base is rigid\n"
                 "kernel k : lidar -> base { points }")
    bad = write("bad.xf", RIG + "assert base is left_handed\nassert lidar -> base is rigid\n"
                "transform base -> lidar { convert }\nframe x : nonsense\n")
    result = xfold("check", bad, "missing.xf", good, status=1)
    assert re.findall(r"^bad.xf:(\d+):\d+: error", result.stderr, re.MULTILINE) == [
        "8", "9", "10", "11"]
    assert "missing.xf" in result.stderr
    assert result.stdout == (
        "checked 3 assertions, 1 loop and 1 kernel in 3 files: 3 failed, 2 other errors\n")


def test_check_says_which_claims_were_only_sampled(folder):
    name = write("a.xf", "param a : rad\nassert { rotate a about z; rotate a about z } == "
                 "{ rotate 2 * a about z }\n")
    lines = xfold("check", name).stdout.splitlines()
    assert lines[0].startswith("a.xf:2:1: sampled") and lines[1].endswith("ok, 1 only sampled")
    report = json.loads(xfold("check", "--json", name).stdout)
    assert report["ok"] and [place["line"] for place in report["files"][0]["sampled_at"]] == [2]


def test_check_warns_of_a_file_that_checks_nothing(folder):
    for text in (RIG, ""):
        result = xfold("check", write("idle.xf", text))
        assert "warning[nothing-checked]" in result.stderr and "1 warning" in result.stdout


def test_json_is_the_whole_report_and_keeps_names_as_text(folder):
    name = write('a "b"\t.xf', 'frame "é</" : ros\nassert "é</" is left_handed\n')
    result = xfold("check", "--json", name, "missing.xf", status=1)
    first, second = json.loads(result.stdout)["files"]
    [error] = first["diagnostics"]
    assert not result.stderr and first["file"] == name and '"é</"' in error["message"]
    assert [error[key] for key in ("line", "column", "end_line", "end_column")] == [2, 1, 2, 28]
    assert not second["ok"] and second["diagnostics"][0]["line"] is None


def test_a_failed_assertion_stops_compile(folder):
    name = write("a.xf", RIG + "assert base is left_handed\nkernel k : lidar -> base { points }\n")
    assert "assert-handedness" in xfold("compile", name, "-o", "a.c", status=1).stderr
    assert not Path("a.c").exists()


def test_explain_gives_the_route_and_its_meaning(folder):
    output = xfold("explain", write("rig.xf", RIG), "--from", "lidar", "--to", "camera",
                   "--set", "tilt=0").stdout
    has_lines(output, "route: lidar -> base -> camera",
              "base -> camera: the inverse of the placement of camera (rig.xf:5)",
              "from scanner (x right, y forward, z up; right-handed; mm)",
              "matrix 0 -0.001 0 0", "0 0 -0.001 0.3", "0.001 0 0 0.2",
              "class similarity, with a scale of 0.001",
              "forward lidar's forward, in camera, points left",
              "up lidar's up, in camera, points up",
              "origin lidar's origin lands at (0, 0.3, 0.2) m: 0.3 m down and 0.2 m forward from "
              "camera's origin",
              "after 5 (1 multiply, 4 multiply-adds)")
    assert "keep their order" in output


def test_explain_says_what_depends_on_a_param(folder):
    output = xfold("explain", write("rig.xf", RIG), "--from", "camera", "--to", "base").stdout
    has_lines(output, "matrix 0 * * 0", "class rigid",
              "forward where camera's forward points depends on the params",
              "right camera's right, in base, points right")


def test_explain_follows_a_projection(folder):
    output = xfold("explain", write("rig.xf", RIG), "--from", "camera", "--to", "image").stdout
    has_lines(output, "class projective",
              "forward camera's point 1 m forward lands on pixel (639.5, 359.5), at a depth of 1 m")
    assert "triangles" not in output


def test_explain_knows_when_triangles_need_reversing(folder):
    assert "need reversing" in xfold("explain", "--from", "gltf", "--to", "unity").stdout
    assert "keep their" in xfold("explain", "--from", "blender", "--to", "unreal_asset").stdout


tap.main()
