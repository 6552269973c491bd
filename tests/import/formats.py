"""Each format against an independent reading: real files, and files written here for the rest."""

import ctypes
import json
import os
import re
import shutil
import struct
from pathlib import Path

import cv2
import numpy as np
import yaml
from scipy.spatial.transform import Rotation

import references as ref
import tap
from claims import hold, real

SEEDS = tap.ROOT / "tests/import/seeds"
K = ref.camera_matrix(510.5, 508.25, 322.75, 241.5)
RATIONAL = np.array([0.12, -0.05, 0.001, -0.002, 0.01, 0.08, -0.02, 0.004])
FISHEYE = np.array([-0.02, 0.013, -0.007, 0.002])


def pose(seed):
    random = np.random.default_rng(seed)
    return ref.affine(Rotation.random(random_state=seed).as_matrix(), random.uniform(-1, 1, 3))


def real_files(reader, *patterns, **options):
    def test(_):
        for pattern in patterns:
            paths = sorted(real("").glob(pattern))
            assert paths, pattern
            for path in paths:
                hold(path, reader(path), **options)
    return test


REAL = {
    "ros": real_files(ref.ros, "ros/*", digits=1e-6),
    "opencv": real_files(ref.opencv, "opencv/*.xml", "opencv/*.yml"),
    "kalibr": real_files(ref.kalibr, "kalibr/*", "euroc/xrslam*"),
    "euroc": real_files(ref.euroc, "euroc/kimera*.yaml"),
    "vins": real_files(ref.vins, "opencv/vins*", "opencv/cam?_mei.yaml"),
    "orbslam": real_files(ref.orbslam, "opencv/orbslam*"),
    "kitti": real_files(ref.kitti, "kitti/*.txt", digits=2e-7),
    "kitti_raw": real_files(ref.kitti_raw, "kitti/raw", digits=2e-7),
    "colmap": real_files(ref.colmap, "colmap/*"),
    "nerf": real_files(lambda path: ref.nerf(path, (800, 800)), "nerf/*",
                       options="(size: (800, 800))", digits=1e-6),
    "nuscenes": real_files(ref.nuscenes, "nuscenes/*"),
    "gltf": real_files(ref.gltf, "gltf/*.glb", "gltf/[CT]*.gltf", digits=1e-6),
}


def test_a_wrong_reading_is_caught(_):
    path = real("kalibr/voxblox_euroc.yaml")
    source, target, point, pixel = list(ref.kalibr(path))[1]
    hold(path, [(source, target, point, np.add(pixel, [0.001, 0, 0]))], status=1)


def test_odd_real_files_are_named_for_what_they_are(_):
    assert "glTF 1" in tap.run(tap.XFOLD, "check", real("gltf/version1_box.gltf"), status=1).stderr
    assert "look exchanged" in tap.run(tap.XFOLD, "check", real("colmap/gtsfm_palace")).stderr


def test_euroc_folder(folder):
    for name in ["cam0", "cam1", "imu0"]:
        (folder / "mav0" / name).mkdir(parents=True)
        shutil.copy(real(f"euroc/kimera_{name}_sensor.yaml"), f"mav0/{name}/sensor.yaml")
    hold("mav0", ref.euroc(folder / "mav0"))


def test_kitti_scan(_):
    """The pixels of the hand-typed rig, and the count of those in the picture."""
    tap.need("cc")
    Path("rig.xf").write_text(
        f'import "{tap.data("acceptance/pass/kitti.xf")}"\n'
        f'import "{real("kitti/object_000000.txt")}" as car (size: (1224, 370))\n'
        "kernel seen : car.velodyne -> car.cam2.rectified.image "
        "{ stride 16; points at 0; visible }\n")
    tap.run(tap.XFOLD, "compile", "rig.xf", "-o", "rig.c", "--standalone")
    tap.run("cc", "-shared", "-fPIC", "rig.c", "-o", "rig.so", "-lm")
    kernels = ctypes.CDLL("./rig.so")
    scan = np.fromfile(tap.data("data/kitti/velodyne_000000.bin"), np.float32).reshape(-1, 4)
    typed, imported = np.empty_like(scan), np.empty_like(scan)
    indices = np.empty(len(scan), np.uintp)
    size = ctypes.c_size_t(len(scan))
    kernels.project_scan(scan.ctypes, typed.ctypes, size)
    count = kernels.seen(scan.ctypes, imported.ctypes, indices.ctypes, size)
    assert count == 20259, count
    assert np.abs(imported[:count] - typed[indices[:count]])[:, :3].max() < 1e-3


def write_storage(path, **values):
    file = cv2.FileStorage(str(path), cv2.FILE_STORAGE_WRITE)
    file.writeComment("made for a test")
    for key, value in values.items():
        file.write(key, value)
    file.release()


def test_opencv_writes_one_camera(folder):
    thin_prism = np.array([*RATIONAL, 0.001, -0.002, 0.003, 0.0005, 0.01, -0.02])
    for ending in ["yml", "xml", "json"]:
        for coefficients, flag in [(RATIONAL, 0), (thin_prism, 0), (FISHEYE, 1), (FISHEYE, 0)]:
            path = folder / f"camera.{ending}"
            write_storage(path, image_width=640, image_height=480, fisheye_model=flag,
                          camera_matrix=K, distortion_coefficients=coefficients)
            hold(path, ref.opencv(path))
        write_storage(path, cameraResolution=np.array([640, 480], np.int32), cameraMatrix=K,
                      dist_coeffs=FISHEYE)
        hold(path, [("camera", "camera.image", ref.AHEAD, ref.fisheye(K, FISHEYE))],
             "(lens: fisheye)")
        assert "640 by 480" in tap.run(tap.XFOLD, "frames", path).stdout


def rectified_pair():
    """In millimetres."""
    rotation, shift = cv2.Rodrigues(np.array([0.02, -0.03, 0.01]))[0], np.array([-120.0, 2, 1.5])
    d = RATIONAL[:5]
    r1, r2, p1, p2, q, _, _ = cv2.stereoRectify(K, d, K, d / 2, (640, 480), rotation, shift)
    return (dict(M1=K, D1=d, M2=K, D2=d / 2),
            dict(R=rotation, T=shift, R1=r1, R2=r2, P1=p1, P2=p2, Q=q))


def stereo_claims(lenses, poses):
    to_second = ref.affine(poses["R"], poses["T"] / 1000)
    yield from ref.seen("cam0", "cam1", to_second, ref.pinhole(K, lenses["D2"]))
    for i in range(2):
        pixel = ref.projected(poses[f"P{i + 1}"], poses["R1"] @ ref.AHEAD * 1000)
        yield "cam0", f"cam{i}.rectified.image", ref.AHEAD, [*pixel[:2], pixel[2] / 1000]


def test_opencv_writes_a_stereo_pair(folder):
    lenses, poses = rectified_pair()
    for ending in ["yml", "xml", "json"]:
        (folder / ending).mkdir()
        write_storage(f"{ending}/intrinsics.{ending}", **lenses)
        write_storage(f"{ending}/extrinsics.{ending}", **poses)
        write_storage(f"{ending}/unrelated.{ending}", exposure=3)
        hold(ending, stereo_claims(lenses, poses), "(unit: mm)")
    write_storage("both.yml", **lenses, **poses | {"T": poses["T"] * [-1, 1, 1]})
    said = tap.run(tap.XFOLD, "check", "both.yml", "--option", "unit=mm", status=1).stderr
    assert "error[loop" in said, said


def test_ost_with_a_pair(_):
    lenses, poses = rectified_pair()

    def section(n, side):
        parts = {"camera matrix": K, "distortion": [lenses[f"D{n}"]],
                 "rectification": poses[f"R{n}"], "projection": poses[f"P{n}"] / [1, 1, 1, 1000]}
        text = f"# oST version 5.0 parameters\n\n[image]\n\nwidth\n640\n\nheight\n480\n\n[{side}]\n"
        for key, rows in parts.items():
            text += f"\n{key}\n" + "".join(" ".join(f"{x:.9f}" for x in row) + "\n" for row in rows)
        return text
    Path("ost.txt").write_text(section(1, "left") + section(2, "right"))
    hold("ost.txt", stereo_claims(lenses, poses))
    Path("ost.txt").write_text(section(2, "right"))
    hold("ost.txt", [("camera", "camera.image", ref.AHEAD, ref.pinhole(K, lenses["D2"]))])


def test_older_orbslam_with_its_rectification(_):
    lenses, poses = rectified_pair()
    text = "%YAML:1.0\nCamera.fx: 500\n"
    for n, side in [(1, "LEFT"), (2, "RIGHT")]:
        for key, matrix in {"K": K, "D": lenses[f"D{n}"], "R": poses[f"R{n}"],
                            "P": poses[f"P{n}"] / [1, 1, 1, 1000]}.items():
            text += f"{side}.{key}: !!opencv-matrix\n   dt: d\n   data:{matrix.ravel().tolist()}\n"
    Path("settings.yaml").write_text(text)
    hold("settings.yaml", stereo_claims(lenses, poses))


def test_ros_rational_and_fisheye(folder):
    for model, coefficients in [("rational_polynomial", RATIONAL), ("equidistant", FISHEYE)]:
        (folder / "camera.yaml").write_text(yaml.safe_dump({
            "camera_matrix": {"rows": 3, "cols": 3, "data": K.ravel().tolist()},
            "distortion_model": model,
            "distortion_coefficients": {"rows": 1, "cols": len(coefficients),
                                        "data": coefficients.tolist()}}))
        claims = list(ref.ros(folder / "camera.yaml"))
        hold("camera.yaml", claims)
    text = Path("camera.yaml").read_text()
    Path("melodic.yaml").write_text(text.replace("distortion_model: equidistant",
                                                 "camera_model: fisheye"))
    hold("melodic.yaml", claims)


def test_kalibr_models(folder):
    lenses = [("ds", [-0.2, 0.58], "none", []), ("eucm", [0.6, 1.1], "none", []),
              ("omni", [1.3], "radtan", [-0.1, 0.05, 0.001, 0.002]), ("omni", [0.8], "none", []),
              ("pinhole", [], "none", [])]
    (folder / "chain.yaml").write_text(yaml.safe_dump({
        f"cam{i}": {"camera_model": model, "intrinsics": first + [510.5, 508.25, 322.75, 241.5],
                    "distortion_model": distortion, "distortion_coeffs": coefficients,
                    "T_cam_imu": pose(i).tolist()} |
        ({"T_cn_cnm1": (pose(i) @ np.linalg.inv(pose(i - 1))).tolist()} if i else {})
        for i, (model, first, distortion, coefficients) in enumerate(lenses)}))
    hold("chain.yaml", ref.kalibr(folder / "chain.yaml"))


def test_kitti_tracking_and_odometry(folder):
    def line(key, matrix):
        return f"{key} {' '.join(f'{x:.12e}' for x in matrix.ravel())}\n"
    cameras = "".join(line(f"P{i}:", K @ ref.affine(shift=[-0.2 * i, 0.01 * i, 0.002 * i])[:3])
                      for i in range(4))
    for rest in [line("Tr:", pose(1)[:3]),
                 line("R_rect", pose(1)[:3, :3]) + line("Tr_velo_cam", pose(2)[:3]) +
                 line("Tr_imu_velo", pose(3)[:3])]:
        (folder / "calib.txt").write_text(cameras + rest)
        hold("calib.txt", ref.kitti(folder / "calib.txt"))


def seven(matrix):
    return [*np.roll(Rotation.from_matrix(matrix[:3, :3]).as_quat(), 1), *matrix[:3, 3]]


def write_colmap(folder, binary, slip=0):
    """One rig with a camera of each model, seen in one frame."""
    def write(name, records, after=""):
        """A record lists (struct's form, value), where a value may be (as text, as binary)."""
        packed = (b"".join(struct.pack("<" + form, value[1] if isinstance(value, tuple) else value)
                           for form, value in record)
                  for record in records)
        lines = (" ".join(str(value[0] if isinstance(value, tuple) else value)
                          for _, value in record).strip() + "\n" + after for record in records)
        if binary:
            (folder / f"{name}.bin").write_bytes(struct.pack("<Q", len(records)) + b"".join(packed))
        else:
            (folder / f"{name}.txt").write_text("# a comment\n" + "".join(lines))

    def doubles(values):
        return [("d", float(value)) for value in values]
    folder.mkdir()
    models = list(enumerate(ref.COLMAP_MODELS.items()))
    sensor = [np.eye(4)] + [pose(i) for i in range(1, len(models))]
    camera = ("i", ("CAMERA", 0))
    write("cameras", [[("I", i), ("i", (name, number)), ("Q", 640), ("Q", 480),
                       *doubles([510.5, 508.25][:focals] + [322.75, 241.5] +
                                ([0.6, 1.1] if name == "EUCM" else list(RATIONAL[:count])))]
                      for i, (name, (number, focals, count, _)) in models])
    write("images", [[("I", 2 * i), *doubles(seven(sensor[i] @ pose(99))), ("I", i),
                      ("12s", (f"day 1/{i:02}.jpg".ljust(12), f"day 1/{i:02}.jpg".encode())),
                      ("B", ("", 0)), ("Q", ("", 100)), ("2400s", ("", bytes(2400)))]
                     for i, _ in models], "12.5 40.25 -1 " * 100 + "\n")
    write("rigs", [[("I", 1), ("I", len(models)), camera, ("I", 0)] + [
        part for i, _ in models[1:]
        for part in [camera, ("I", i), ("B", 1), *doubles(seven(sensor[i]))]]])
    write("frames", [[("I", 1), ("I", 1), *doubles(seven(pose(99)) + np.eye(7)[4] * slip),
                      ("I", len(models))] + [
        part for i, _ in models for part in [camera, ("I", i), ("Q", 2 * i)]]])


def test_colmap_models_and_rigs(folder):
    for binary in [False, True]:
        model, slipped = folder / f"model{binary}", folder / f"slipped{binary}"
        write_colmap(model, binary)
        hold(model, ref.colmap(model))
        result = tap.run(tap.XFOLD, "check", model)
        assert "12 loops" in result.stdout + result.stderr, result
        write_colmap(slipped, binary, slip=0.01)
        assert "error[loop" in tap.run(tap.XFOLD, "check", slipped, status=1).stderr
    images = model / "images.bin"
    images.write_bytes(images.read_bytes()[:-1])
    assert "record 12 of 12 is cut short" in tap.run(tap.XFOLD, "check", model, status=1).stderr


def test_nerfstudio_with_a_lens_for_each_frame(folder):
    lenses = [{"camera_model": "OPENCV_FISHEYE"} | dict(zip(["k1", "k2", "k3", "k4"], FISHEYE)),
              {"is_fisheye": True, "k1": 0.02}, {"fl_x": 400, "fl_y": 410, "k1": 0.1, "k3": 0.01},
              {}]
    (folder / "transforms.json").write_text(json.dumps({
        "w": 640, "h": 480, "fl_x": 510.5,
        "frames": [{"file_path": f"./\U0001F4F7/{i}", "transform_matrix": pose(i).tolist()} | lens
                   for i, lens in enumerate(lenses)]}))
    hold("transforms.json", ref.nerf(folder / "transforms.json"))


def test_nuscenes_with_several_records(folder):
    Path("sensor.json").write_text(json.dumps([
        {"token": "s", "channel": "CAM", "modality": "camera"}]))
    Path("calibrated_sensor.json").write_text(json.dumps([
        {"token": f"t{i}", "sensor_token": "s", "rotation": seven(pose(i))[:4],
         "translation": seven(pose(i))[4:], "camera_intrinsic": K.tolist(),
         "camera_distortion": RATIONAL[:5].tolist()} for i in range(3)]))
    hold(".", ref.nuscenes(folder, ["t1"]), '(record: "t1")')


def test_gltf_camera_under_a_scale(folder):
    lens = {"type": "perspective", "perspective": {"yfov": 0.6, "aspectRatio": 1.5, "znear": 0.1}}
    (folder / "scene.gltf").write_text(json.dumps({
        "asset": {"version": "2.0"}, "cameras": [lens], "buffers": [{"uri": "pipe"}],
        "nodes": [{"name": "twin", "children": [1, 2],
                   "matrix": (pose(1) * [0.01, 0.01, 0.01, 1]).T.ravel().tolist()},
                  {"name": "eye", "camera": 0, "translation": [400, 300, 200], "scale": [1, 2, 3],
                   "rotation": Rotation.random(random_state=2).as_quat().tolist()},
                  {"name": "twin", "scale": [-1, 2, 1]}]}))
    os.mkfifo("pipe")  # opening it would wait for ever
    hold("scene.gltf", ref.gltf(folder / "scene.gltf"))


def test_depfiles_list_each_file_read(folder):
    write_colmap(folder / "model", True)
    for name in ["config", "cam0"]:
        shutil.copy(SEEDS / f"yaml/vins_{name}.yaml", folder)
    Path("rig.xf").write_text('import "model"\nimport "vins_config.yaml"\n'
                              "kernel k : imu -> cam0.image { points }\n")
    tap.run(tap.XFOLD, "compile", "rig.xf", "-o", "rig.c", "--depfile", "rig.d")
    assert set(re.findall(r"\w+\.(?:bin|yaml)", Path("rig.d").read_text())) == {
        "cameras.bin", "images.bin", "rigs.bin", "frames.bin", "vins_config.yaml", "vins_cam0.yaml"}


tap.main([(f"real_{name}", test) for name, test in REAL.items()])
