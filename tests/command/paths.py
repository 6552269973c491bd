"""xfold matrix, frames and conventions, and with them how any command reads [FILE] PATH."""

import json
import math

import tap

RIG = """
param tilt : deg
param "arm/offset" : vector mm
frame base : ros
frame mast : ros in base { translate (0.1, 0, 1 / 3) m }
frame head : ros in mast { rotate tilt about y; translate "arm/offset" }
frame "the end" : unity in base
chain down = head -> mast -> base
"""


def xfold(*words, status=0):
    with open("rig.xf", "w") as file:
        file.write(RIG)
    return tap.run(tap.XFOLD, *words, status=status)


def matrix(*words):
    result = xfold("matrix", *words)
    assert not result.stderr, result.stderr
    return [[float(word) for word in line.split()] for line in result.stdout.splitlines()]


def test_two_conventions(_):
    assert xfold("matrix", "--from", "ros", "--to", "unreal").stdout == (
        "100    0   0 0\n"
        "  0 -100   0 0\n"
        "  0    0 100 0\n"
        "  0    0   0 1\n")


def test_facing_says_where_forward_is(_):
    assert matrix("--from", "ros", "--to", "ned", "--facing", "east") == [
        [0, 1, 0, 0], [1, 0, 0, 0], [0, 0, -1, 0], [0, 0, 0, 1]]
    assert "facing" in xfold("matrix", "--from", "ros", "--to", "ned", status=1).stderr


def test_numbers_read_back_exactly(_):
    assert matrix("rig.xf", "--from", "mast", "--to", "base") == [
        [1, 0, 0, 0.1], [0, 1, 0, 0], [0, 0, 1, 1 / 3], [0, 0, 0, 1]]


def test_numbers_are_the_shortest_that_do(folder):
    for value in 1e-4, 1.5e-5, 120.0, 1e15, 1.25e16, -2.5e-300, 0.1 + 0.2:
        (folder / "far.xf").write_text("param t : m; frame a : ros\n"
                                       "frame b : ros in a { translate (t, 0 m, 0 m) }\n")
        printed = xfold("matrix", "far.xf", "--from", "b", "--to", "a", "--set", f"t={value}")
        assert printed.stdout.split()[3] == repr(value).removesuffix(".0"), printed.stdout


def test_frames_are_listed_as_trees(folder):
    (folder / "two.xf").write_text(
        'import "rig.xf"\nframe alone : vulkan_clip\nframe eye : opencv in mast\n')
    ros = "ros (x forward, y left, z up; right-handed; m)"
    lines = xfold("frames", "two.xf").stdout.splitlines()
    assert lines[:5] == [f"base       {ros}", f"  mast     {ros}", f"    head   {ros}",
                         "    eye    opencv (x right, y down, z forward; right-handed; m)",
                         "  the end  unity (x right, y up, z forward; left-handed; m)"], lines
    assert len(lines) == 6 and lines[5].startswith("alone      vulkan_clip (")


def test_a_deep_chain_is_listed_in_short_lines(folder):
    (folder / "deep.xf").write_text(
        "frame f0 : ros\n" + "".join(f"frame f{i + 1} : ros in f{i}\n" for i in range(500)))
    lines = xfold("frames", "deep.xf").stdout.splitlines()
    assert len(lines) == 501 and lines[-1].endswith(", under f499") and len(lines[-1]) < 150


def test_as_chooses_the_notation_and_not_the_storage(_):
    path = ["rig.xf", "--from", "mast", "--to", "base"]
    assert matrix(*path, "--as", "direct3d")[3] == [0.1, 0, 1 / 3, 1]
    assert matrix(*path, "--as", "opengl") == matrix(*path)
    assert "opengl" in xfold("matrix", *path, "--as", "opnegl", status=1).stderr


def test_json(_):
    answer = json.loads(xfold("matrix", "rig.xf", "--from", "the end", "--to", "mast", "--as",
                              "opengl", "--json").stdout)
    assert answer == {
        "from": "the end",
        "to": "mast",
        "vectors": "column",
        "matrix": [[0, 0, 1, -0.1], [-1, 0, 0, 0], [0, 1, 0, -1 / 3], [0, 0, 0, 1]],
        "storage": "column_major",
        "stored": [0, -1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, -0.1, 0, -1 / 3, 1],
        "classes": ["orthogonal", "similarity", "affine", "reflecting", "invertible"],
        "reverses_winding": True,
    }, answer


def test_set_takes_each_params_own_unit(_):
    rows = matrix("rig.xf", "--chain", "down", "--set", "tilt=-30", "--set", "arm/offset=0, 250,0")
    assert rows[0][2] == -0.5 and rows[1][3] == 0.25
    assert math.isclose(rows[0][0], math.sqrt(3) / 2, rel_tol=1e-15)


def test_a_param_off_the_path_may_be_set(_):
    assert matrix("rig.xf", "--from", "mast", "--to", "base", "--set", "tilt=1")[0][3] == 0.1


def test_the_params_that_are_not_set_are_named_together(_):
    error = xfold("matrix", "rig.xf", "--chain", "down", status=1).stderr
    assert error.count("error[") == 1 and "--set tilt=N --set arm/offset=N1,...,N3" in error, error


def test_bad_input_has_status_1_and_prints_no_matrix(_):
    for words, message in [
        (["missing.xf", "--chain", "down"], "missing.xf"),
        (["rig.xf", "--chain", "donw"], "`down`"),
        (["rig.xf", "--from", "haed", "--to", "base"], "`head`"),
        (["rig.xf", "--chain", "down", "--set", "titl=1"], "`tilt`"),
        (["rig.xf", "--chain", "down", "--set", "tilt=1,5"], "has 2 numbers, and needs 1"),
        (["rig.xf", "--chain", "down", "--set", "tilt=inf"], "not finite"),
        (["--from", "blendr", "--to", "ros"], "`blender`"),
    ]:
        result = xfold("matrix", *words, status=1)
        assert message in result.stderr and not result.stdout, result.stderr
        assert result.stderr.count("error[") == 1, result.stderr


def test_a_urdf_is_a_file(folder):
    (folder / "arm.urdf").write_text(
        '<robot name="r"><link name="a"/><link name="b"/><joint name="slide" type="prismatic">'
        '<parent link="a"/><child link="b"/><axis xyz="0 1 0"/></joint></robot>')
    assert matrix("arm.urdf", "--from", "b", "--to", "a", "--set", "slide=0.5")[1][3] == 0.5


KALIBR = """cam0:
  T_cam_imu: [[0, -1, 0, 0], [0, 0, -1, 0], [1, 0, 0, -0.25], [0, 0, 0, 1]]
  camera_model: pinhole
  intrinsics: [400, 400, 320, 240]
  distortion_model: equidistant
  distortion_coeffs: [0.01, 0, 0, 0]
  resolution: [640, 480]
"""


def test_an_option_settles_what_an_imported_file_leaves_open(folder):
    (folder / "chain.yaml").write_text(KALIBR)
    path = ["chain.yaml", "--from", "imu", "--to", "cam0"]
    assert "imu's x axis, in cam0, points forward" in xfold("explain", *path).stdout
    assert "imu's right, in cam0, points forward" in xfold("explain", *path, "--option",
                                                           "imu=rub").stdout
    for words in (["check"], ["frames"], ["view", "-o", "-"], ["compile", "-o", "k.c"],
                  ["matrix", *path[1:]], ["pose", *path[1:]]):
        xfold(*words, "chain.yaml", "--option", "imu=flu")
        assert "flu" in xfold(*words, "chain.yaml", "--option", "imu=fluu", status=1).stderr
    back = xfold("explain", "chain.yaml", "--from", "cam0", "--to", "imu").stdout
    assert "0.25 m along x from imu's origin" in back, back
    error = xfold("matrix", "chain.yaml", "--from", "imu", "--to", "cam0.image", status=1).stderr
    assert "error[lens-in-the-way]" in error and "chain.yaml:" in error, error


def test_a_folder_is_a_file_and_what_it_holds_is_spared(folder):
    (folder / "sparse").mkdir()
    (folder / "sparse/cameras.txt").write_text("1 PINHOLE 640 480 500 500 320 240\n")
    (folder / "sparse/images.txt").write_text("1 1 0 0 0 1 2 3 1 a.png\n\n")
    assert matrix("sparse", "--from", "world", "--to", "a.png")[1] == [0, 1, 0, 2]
    assert "640 by 480 pixels" in xfold("frames", "sparse/").stdout
    error = xfold("view", "sparse", "--format", "dot", "-o", "sparse/images.txt", status=1).stderr
    assert "output-is-input" in error, error


def test_conventions_are_listed_with_their_facts(_):
    rows = [line.split() for line in xfold("conventions").stdout.splitlines()]
    assert "unreal forward right up left cm row row_major ccw".split() in rows
    assert "vulkan_clip down 0 to 1".split() in rows
    assert "colmap_image 0.5 m".split() in rows
    assert "`unreal`" in xfold("conventions", "unrael", status=1).stderr


def test_a_convention_that_is_shown_reads_back_the_same(folder):
    names = [line.split()[0] for line in xfold("conventions").stdout.splitlines()
             if line[:1].islower()]
    assert len(names) > 30
    with open(folder / "copies.xf", "w") as file:
        for name in names:
            file.write(xfold("conventions", name).stdout.replace(name, f"my_{name}", 1))
            file.write(f"frame {name} : {name}; frame my_{name} : my_{name} in {name}\n"
                       f"assert my_{name} -> {name} is invertible\n"
                       f"assert my_{name} -> {name} maps point (1, 2, 3) to (1, 2, 3)\n")
    xfold("check", "copies.xf")


tap.main()
