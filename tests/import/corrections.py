"""A mistake in an imported file is mended in that file, in its own syntax."""

import json
import shutil
from functools import partial
from pathlib import Path

import numpy as np
import yaml

import references as ref
import tap
from claims import hold, real
from edits import edited

# A reader, what is imported, the file that is changed if that is a folder, and numbers that may
# lose their sign: one of a rotation, and one of a translation.
LOST_SIGNS = [
    (ref.ros, "ros/cam_depth_right.yaml", "", ["0.031187", "-222.131570"]),
    (ref.kalibr, "kalibr/hilti_cam0-1_equidistant.yaml", "",
     ["-0.0016606342845620903", "-0.05050835847481363"]),
    (ref.euroc, "euroc/kimera_cam0_sensor.yaml", "", ["-0.999880929698", "-0.0216401454975"]),
    (ref.orbslam, "opencv/orbslam3_euroc.yaml", "", ["0.025715529948", "-0.064676986768"]),
    (ref.kitti, "kitti/object_000000.txt", "", ["9.998881000000e-01", "-3.321029000000e-01"]),
    (ref.kitti_raw, "kitti/raw", "calib_imu_to_velo.txt", ["9.998898e-01", "-8.086759e-01"]),
    (ref.colmap, "colmap/gtsfm_palace", "images.txt", ["-0.3436712059457619"]),
    (ref.nuscenes, "nuscenes/lyft", "calibrated_sensor.json", ["0.31447962783329736"]),
    (ref.gltf, "gltf/TestScene.gltf", "", ["0.06237793"]),
    (ref.nerf, "nerf/brush_test.json", "", ["-0.013345719315111637", "1.2080823183059692"]),
]


def follow_first_correction(rig, file):
    report, = json.loads(tap.run(tap.XFOLD, "check", rig, "--json", status=1).stdout)["files"]
    note = next(note for one in report["diagnostics"] for note in one["notes"] if note.get("edits"))
    assert all(edit["file"] == str(file) for edit in note["edits"]), note
    file.write_bytes(edited(file.read_bytes().decode(), note).encode())


def a_lost_sign_is_put_back(reader, name, part, numbers, folder):
    """The claims are an independent reading of the file as it was."""
    copy = folder / Path(name).name
    file = copy / part
    if part:
        copy.mkdir()
        for source in real(name).iterdir():
            shutil.copyfile(source, copy / source.name)
    else:
        shutil.copyfile(real(name), copy)
    hold(copy, reader(copy), digits=1e-6)
    right = file.read_bytes()
    for number in numbers:
        wrong = number[1:] if number.startswith("-") else f"-{number}"
        file.write_bytes(right.replace(number.encode(), wrong.encode(), 1))
        follow_first_correction("claims.xf", file)
        assert file.read_bytes() == right, number


def test_a_mended_entry_is_a_number_to_pyyaml(_):
    """It would take `2e-05` for a string."""
    file = Path("camchain.yaml")
    file.write_text("cam0: {camera_model: pinhole, intrinsics: [500, 500, 320, 240],\n"
                    "  distortion_model: none, T_cam_imu: [[1, 0.2, 0, 0], [-0.00002, 1, 0, 0],\n"
                    "  [0, 0, 1, 0], [0, 0, 0, 1]]}\n")
    follow_first_correction(file, file)
    assert yaml.safe_load(file.read_text())["cam0"]["T_cam_imu"][0][1] == 0.00002


def test_the_example_names_a_mistake_in_the_calibration(folder):
    """An inverted pose is blamed in the YAML, although the claim is in the .xf file."""
    shutil.copytree(tap.ROOT / "examples/calibration", folder, dirs_exist_ok=True)
    file = Path("camchain-imucam.yaml")
    right = yaml.safe_load(file.read_text())
    matrix = right["cam0"]["T_cam_imu"]
    wrong = {"cam0": right["cam0"] | {"T_cam_imu": np.linalg.inv(matrix).tolist()},
             "cam1": {key: value for key, value in right["cam1"].items() if key != "T_cam_imu"}}
    file.write_text(yaml.safe_dump(wrong))
    follow_first_correction("rover.xf", file)
    assert np.allclose(yaml.safe_load(file.read_text())["cam0"]["T_cam_imu"], matrix, atol=1e-6)
    tap.run(tap.XFOLD, "check", "rover.xf")


tap.main((f"a_lost_sign_is_put_back_in_{row[0].__name__}", partial(a_lost_sign_is_put_back, *row))
         for row in LOST_SIGNS)
