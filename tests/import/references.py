"""Independent readings of each format, with OpenCV, PyYAML, SciPy and NumPy.

A reader yields claims: (source, target, a point, where it goes). OpenCV's own reader takes its own
files, and it projects through the lenses that it has.
"""

import json
import math
import re
import struct

import cv2
import numpy as np
import yaml
from scipy.spatial.transform import Rotation

AHEAD = np.array([0.5, -0.3, 2.0])  # of a right-down-forward camera


def affine(linear=np.eye(3), shift=(0, 0, 0)):
    return np.vstack([np.column_stack([np.reshape(linear, (3, 3)), np.ravel(shift)]), [0, 0, 0, 1]])


def square(numbers):
    rows = np.reshape(np.array(numbers, float), (-1, 4))
    return affine(rows[:3, :3], rows[:3, 3])


def wxyz(quaternion, shift):
    return affine(Rotation.from_quat(np.roll(quaternion, -1)).as_matrix(), shift)


def move(matrix, point):
    return (matrix @ [*point, 1])[:3]


def camera_matrix(fx, fy, cx, cy):
    return np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]], float)


def pinhole(k, coefficients=(), point=AHEAD):
    d = np.array(coefficients, float).ravel()
    pixel, _ = cv2.projectPoints(np.array([point]), np.zeros(3), np.zeros(3), np.array(k, float),
                                 np.pad(d, (0, 14 - len(d))))
    return [*pixel.ravel(), point[2]]


def fisheye(k, coefficients):
    d = np.array(coefficients, float).ravel()
    pixel, _ = cv2.fisheye.projectPoints(np.array([[AHEAD]]), np.zeros(3), np.zeros(3), k,
                                         np.pad(d, (0, 4 - len(d))))
    return [*pixel.ravel(), AHEAD[2]]


def divided(k, divisor, coefficients=()):
    return [*pinhole(k, coefficients, np.array([*AHEAD[:2], divisor]))[:2], AHEAD[2]]


def mei(k, xi, coefficients):
    return divided(k, AHEAD[2] + xi * np.linalg.norm(AHEAD), coefficients)


def eucm(k, alpha, beta):
    x, y, z = AHEAD
    return divided(k, alpha * math.sqrt(beta * (x * x + y * y) + z * z) + (1 - alpha) * z)


def double_sphere(k, xi, alpha):
    shifted = xi * np.linalg.norm(AHEAD) + AHEAD[2]
    return divided(k, alpha * math.hypot(*AHEAD[:2], shifted) + (1 - alpha) * shifted)


def projected(p, point):
    u, v, depth = np.reshape(p, (3, 4)) @ [*point, 1]
    return [u / depth, v / depth, depth]


def seen(source, camera, to_camera, pixel):
    """The point of `source` that the camera has at AHEAD, in the camera and in its image."""
    point = move(np.linalg.inv(to_camera), AHEAD)
    if source != camera:
        yield source, camera, point, AHEAD
    yield source, f"{camera}.image", point, pixel


def plain_yaml(path):
    text = re.sub(r"(?m)^%YAML.*|!!opencv-matrix", "", path.read_text())
    return yaml.safe_load(text)


def storage(path):
    """The file as OpenCV reads it, with its keys in lower case."""
    def value(node):
        if node.isMap() and "dt" in node.keys():
            return node.mat().astype(float)
        if node.isMap():
            return {key.lower(): value(node.getNode(key)) for key in node.keys()}
        return node.string() if node.isString() else node.real()
    file = cv2.FileStorage(str(path), cv2.FILE_STORAGE_READ)
    return value(file.root())


def ros(path):
    file = plain_yaml(path)
    k, d, r, p = (np.array(file.get(key, {}).get("data", []), float) for key in [
        "camera_matrix", "distortion_coefficients", "rectification_matrix", "projection_matrix"])
    lens = fisheye if file.get("distortion_model") == "equidistant" else pinhole
    yield "camera", "camera.image", AHEAD, lens(k.reshape(3, 3), d)
    if len(p):
        own = np.column_stack([p.reshape(3, 4)[:, :3], [0, 0, 0]])
        yield "camera", "camera.rectified.image", AHEAD, projected(own, move(affine(r), AHEAD))
        if p[3]:
            yield "stereo", "camera.rectified.image", AHEAD, projected(p, AHEAD)


def opencv(path):
    file = storage(path)
    lens = fisheye if file.get("fisheye_model") else pinhole
    yield "camera", "camera.image", AHEAD, lens(file["camera_matrix"],
                                                file["distortion_coefficients"])


def kalibr_pixel(camera):
    *first, fx, fy, cx, cy = camera["intrinsics"]
    k = camera_matrix(fx, fy, cx, cy)
    d = next(camera[key] for key in ["distortion_coeffs", "distortion_coefficients", "distortion"]
             if key in camera)
    if camera["camera_model"] == "pinhole":
        return (fisheye if camera["distortion_model"] == "equidistant" else pinhole)(k, d)
    if camera["camera_model"] == "omni":
        return mei(k, *first, d)
    return {"ds": double_sphere, "eucm": eucm}[camera["camera_model"]](k, *first)


def kalibr(path):
    for name, camera in plain_yaml(path).items():
        if "T_cam_imu" in camera:
            yield from seen("imu", name, square(camera["T_cam_imu"]), kalibr_pixel(camera))
        if "T_imu_cam" in camera:
            yield from seen("imu", name, np.linalg.inv(square(camera["T_imu_cam"])),
                            kalibr_pixel(camera))
        if "T_cn_cnm1" in camera:
            yield from seen(f"cam{int(name[3:]) - 1}", name, square(camera["T_cn_cnm1"]),
                            kalibr_pixel(camera))
        if "T_BS" in camera:
            yield from euroc_sensor(camera, name)


def euroc_sensor(sensor, name):
    to_body = square(sensor["T_BS"]["data"])
    if "intrinsics" in sensor:
        yield from seen("body", name or "camera", np.linalg.inv(to_body), kalibr_pixel(sensor))
    else:
        yield name or "imu", "body", AHEAD, move(to_body, AHEAD)


def euroc(path):
    for file in sorted(path.glob("*/sensor.yaml")) if path.is_dir() else [path]:
        yield from euroc_sensor(plain_yaml(file), path.is_dir() and file.parent.name)


def vins_pixel(camera):
    p, d = camera["projection_parameters"], camera.get("distortion_parameters", {})
    radial = [d.get(key, 0) for key in ["k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6"]]
    if camera["model_type"] == "MEI":
        return mei(camera_matrix(p["gamma1"], p["gamma2"], p["u0"], p["v0"]),
                   camera["mirror_parameters"]["xi"], radial)
    if camera["model_type"] == "KANNALA_BRANDT":
        return fisheye(camera_matrix(p["mu"], p["mv"], p["u0"], p["v0"]),
                       [p["k2"], p["k3"], p["k4"], p["k5"]])
    return pinhole(camera_matrix(p["fx"], p["fy"], p["cx"], p["cy"]), radial)


def vins(path):
    file = storage(path)
    if "extrinsicrotation" in file:
        to_imu = affine(file["extrinsicrotation"], file["extrinsictranslation"])
        yield from seen("imu", "cam0", np.linalg.inv(to_imu), vins_pixel(file))
    elif "model_type" in file:
        yield "camera", "camera.image", AHEAD, vins_pixel(file)
    for name in ["cam0", "cam1"]:
        if f"body_t_{name}" in file:
            yield from seen("imu", name, np.linalg.inv(file[f"body_t_{name}"]),
                            vins_pixel(storage(path.parent / file[f"{name}_calib"])))


def orbslam(path):
    file = storage(path)

    def pixel(n):
        def numbers(*keys):
            return [file.get(f"camera{n}.{key}", 0) for key in keys]
        k = camera_matrix(*numbers("fx", "fy", "cx", "cy"))
        if file["camera.type"] == "KannalaBrandt8":
            return fisheye(k, numbers("k1", "k2", "k3", "k4"))
        return pinhole(k, numbers("k1", "k2", "p1", "p2", "k3"))
    to_first = file.get("stereo.t_c1_c2", affine(shift=[file.get("stereo.b", 0), 0, 0]))
    yield from seen("cam0", "cam1", np.linalg.inv(to_first), pixel(2))
    yield "cam0", "cam0.image", AHEAD, pixel(1)
    if "imu.t_b_c1" in file:
        yield from seen("imu", "cam0", np.linalg.inv(file["imu.t_b_c1"]), pixel(1))


def kitti_numbers(path):
    lines = (line.replace(":", " ").split() for line in path.read_text().splitlines())
    return {words[0]: np.array(words[1:], float) for words in lines
            if words and words[0] != "calib_time"}


def kitti(path):
    file = kitti_numbers(path)
    source, to_rectified = "cam0.rectified", np.eye(4)
    if "Tr" in file:
        source, to_rectified = "velodyne", square(file["Tr"])
    for rectify, lidar, imu in [("R0_rect", "Tr_velo_to_cam", "Tr_imu_to_velo"),
                                ("R_rect", "Tr_velo_cam", "Tr_imu_velo")]:
        if rectify in file:
            source = "imu"
            to_rectified = affine(file[rectify]) @ square(file[lidar]) @ square(file[imu])
    point = move(np.linalg.inv(to_rectified), AHEAD * 10)
    for i in range(4):
        yield source, f"cam{i}.rectified.image", point, projected(file[f"P{i}"], AHEAD * 10)


def kitti_raw(folder):
    cameras, lidar, imu = (kitti_numbers(folder / f"calib_{name}.txt")
                           for name in ["cam_to_cam", "velo_to_cam", "imu_to_velo"])
    to_rectified = (affine(cameras["R_rect_00"]) @ affine(lidar["R"], lidar["T"]) @
                    affine(imu["R"], imu["T"]))
    point = move(np.linalg.inv(to_rectified), AHEAD * 10)
    for i in range(4):
        k, d, r, p = (cameras[f"{key}_0{i}"] for key in ["K", "D", "R_rect", "P_rect"])
        yield "imu", f"cam{i}.rectified.image", point, projected(p, AHEAD * 10)
        yield f"cam{i}", f"cam{i}.image", AHEAD, pinhole(k.reshape(3, 3), d)
        yield f"cam{i}", f"cam{i}.rectified", AHEAD, move(affine(r), AHEAD)


# Its number in a binary file, how many focal lengths and coefficients it has, and its lens.
COLMAP_MODELS = {
    "SIMPLE_PINHOLE": (0, 1, 0, pinhole), "PINHOLE": (1, 2, 0, pinhole),
    "SIMPLE_RADIAL": (2, 1, 1, pinhole), "RADIAL": (3, 1, 2, pinhole), "OPENCV": (4, 2, 4, pinhole),
    "OPENCV_FISHEYE": (5, 2, 4, fisheye), "FULL_OPENCV": (6, 2, 8, pinhole),
    "SIMPLE_RADIAL_FISHEYE": (8, 1, 1, fisheye), "RADIAL_FISHEYE": (9, 1, 2, fisheye),
    "SIMPLE_FISHEYE": (14, 1, 0, fisheye), "FISHEYE": (15, 2, 0, fisheye),
    "EUCM": (16, 2, 2, lambda k, d: eucm(k, *d)),
}


def colmap_text(folder):
    def lines(name):
        return [line.replace(",", " ").split() for line in (folder / name).read_text().splitlines()
                if not line.startswith("#")]
    return ({int(w[0]): (w[1], [float(x) for x in w[4:]]) for w in lines("cameras.txt")},
            [([float(x) for x in w[1:8]], int(w[8]), " ".join(w[9:]))
             for w in lines("images.txt")[::2]])


def colmap_binary(folder):
    def take(form):
        return struct.unpack("<" + form, file.read(struct.calcsize("<" + form)))
    cameras, images = {}, []
    with open(folder / "cameras.bin", "rb") as file:
        for _ in range(*take("Q")):
            number, model, _, _ = take("IiQQ")
            name, row = next(item for item in COLMAP_MODELS.items() if item[1][0] == model)
            cameras[number] = name, take(f"{row[1] + 2 + row[2]}d")
    with open(folder / "images.bin", "rb") as file:
        for _ in range(*take("Q")):
            _, *pose, camera = take("I7dI")
            images.append((pose, camera, b"".join(iter(lambda: file.read(1), b"\0")).decode()))
            file.read(24 * take("Q")[0])
    return cameras, images


def colmap(folder):
    cameras, images = (colmap_binary if (folder / "images.bin").exists() else colmap_text)(folder)
    for pose, camera, name in images:
        model, numbers = cameras[camera]
        _, focals, _, lens = COLMAP_MODELS[model]
        k = camera_matrix(numbers[0], *numbers[focals - 1:focals + 2])
        yield from seen("world", name, wxyz(pose[:4], pose[4:]), lens(k, numbers[focals + 2:]))


def nerf(path, size=None):
    file = json.loads(path.read_text())
    for frame in file["frames"]:
        c = dict(zip("wh", size or ())) | file | frame
        fx = c.get("fl_x") or c["w"] / 2 / math.tan(c["camera_angle_x"] / 2)
        k = camera_matrix(fx, c.get("fl_y", fx), c.get("cx", c["w"] / 2), c.get("cy", c["h"] / 2))
        if c.get("is_fisheye") or c.get("camera_model") == "OPENCV_FISHEYE":
            pixel = fisheye(k, [c.get(key, 0) for key in ["k1", "k2", "k3", "k4"]])
        else:
            pixel = pinhole(k, [c.get(key, 0) for key in ["k1", "k2", "p1", "p2", "k3"]])
        point = move(square(frame["transform_matrix"]), AHEAD * [1, -1, -1])
        yield "world", frame["file_path"] + ".image", point, pixel


def nuscenes(folder, tokens=None):
    channels = {sensor["token"]: sensor["channel"]
                for sensor in json.loads((folder / "sensor.json").read_text())}
    for record in json.loads((folder / "calibrated_sensor.json").read_text()):
        if tokens and record["token"] not in tokens:
            continue
        name = channels[record["sensor_token"]]
        to_ego = wxyz(record["rotation"], record["translation"])
        yield name, "ego", AHEAD, move(to_ego, AHEAD)
        if record["camera_intrinsic"]:
            pixel = pinhole(record["camera_intrinsic"], record.get("camera_distortion", []))
            yield from seen("ego", name, np.linalg.inv(to_ego), pixel)


def gltf_projection(camera):
    """The matrices of the specification's section on projections."""
    c = camera[camera["type"]]
    near, far = c["znear"], c.get("zfar")
    if camera["type"] == "orthographic":
        return affine(np.diag([1 / c["xmag"], 1 / c["ymag"], 2 / (near - far)]),
                      [0, 0, (far + near) / (near - far)])
    focal = 1 / math.tan(c["yfov"] / 2)
    depth = [(far + near) / (near - far), 2 * far * near / (near - far)] if far else [-1, -2 * near]
    return np.array([[focal / c["aspectRatio"], 0, 0, 0], [0, focal, 0, 0], [0, 0, *depth],
                     [0, 0, -1, 0]])


def gltf(path):
    data = path.read_bytes()
    file = json.loads(data[20:20 + struct.unpack_from("<I", data, 12)[0]]
                      if data[:4] == b"glTF" else data)
    nodes = file["nodes"]
    names = [node.get("name") for node in nodes]
    parents = {child: i for i, node in enumerate(nodes) for child in node.get("children", [])}

    def to_scene(i):
        node = nodes[i]
        turn = Rotation.from_quat(node.get("rotation", [0, 0, 0, 1])).as_matrix()
        local = (np.reshape(node["matrix"], (4, 4)).T if "matrix" in node else
                 affine(turn * node.get("scale", 1), node.get("translation", [0, 0, 0])))
        return to_scene(parents[i]) @ local if i in parents else local
    for i, node in enumerate(nodes):
        name = names[i] if names[i] and names.count(names[i]) == 1 else f"node{i}"
        whole = to_scene(i)
        yield name, "scene", AHEAD, move(whole, AHEAD)
        if "camera" in node:
            pose = affine(whole[:3, :3] / np.linalg.norm(whole[:3, :3], axis=0), whole[:3, 3])
            clip = gltf_projection(file["cameras"][node["camera"]]) @ [*-AHEAD, 1]
            yield "scene", f"{name}.clip", move(pose, -AHEAD), clip[:3] / clip[3]
