"""Compares lenses with OpenCV wherever that is right, and tries a real camera where it is not.

    peers.py RUNNER STRAIGHTEN
"""

import sys
from functools import partial

import numpy as np

import jobs
import tap
from reference import KINDS, Lens, random_lens, ray_at

try:
    import cv2
except ImportError:
    cv2 = None

RUNNER, STRAIGHTEN = sys.argv.pop(1), sys.argv.pop(1)
RANDOM = np.random.default_rng(1)
OPENCV_ORDER = {"pinhole": "k1 k2 p1 p2 k3 k4 k5 k6 s1 s2 s3 s4 tau_x tau_y",
                "fisheye": "k1 k2 k3 k4", "omni": "k1 k2 p1 p2"}
TURN, SHIFT = np.array([0.1, -0.2, 0.3]), np.array([0.5, -0.25, 0.125])


def need_opencv():
    if cv2 is None:
        raise tap.Skip("python3-opencv is not installed")


def run_kernel(lens, kernel, given, numbers_out):
    """The camera is posed in `world`, and turned in `turned`, which has a plain pinhole."""
    return jobs.run_portable(RUNNER, f"""
        frame world : opencv; frame camera : opencv; frame turned : opencv
        frame image : opencv_image; frame straight : opencv_image
        transform world -> camera {{ rotvec {tuple(TURN)} rad; translate {tuple(SHIFT)} m }}
        transform camera -> turned {{ rotvec {tuple(TURN / 5)} rad }}
        transform turned -> straight {{ pinhole (fx: 90, fy: 80, cx: 31.5, cy: 24) }}
        transform camera -> image {{ {lens.step()} }}
        """, jobs.Job(kernel, given, np.dtype((given.dtype, numbers_out))))


def opencv_arguments(lens):
    return (np.array([[lens["fx"], lens["skew"], lens["cx"]], [0, lens["fy"], lens["cy"]],
                      [0, 0, 1]]),
            np.array([[float(lens[name]) for name in OPENCV_ORDER[lens.model].split()]]))


def opencv_pixels(lens, points):
    k, d = opencv_arguments(lens)
    if lens.model == "omni":
        return cv2.omnidir.projectPoints(points[None], TURN, SHIFT, k, lens["xi"], d)[0]
    if lens.model == "fisheye":
        return cv2.fisheye.projectPoints(points[None], TURN, SHIFT, k, d,
                                         alpha=lens["skew"] / lens["fx"])[0]
    return cv2.projectPoints(points, TURN, SHIFT, k, d)[0]


def comparable_lens(seed):
    lens = random_lens(seed)
    if lens.model == "pinhole":
        lens.numbers.pop("skew", None)  # which OpenCV ignores
    return lens


def projects_as_opencv(seed, _):
    need_opencv()
    lens = comparable_lens(seed)
    widest = min(lens.field - 0.01, 2 if lens.model == "omni" else 1.2)
    rays = ray_at(RANDOM.uniform(0, widest, 500), RANDOM.uniform(0, 7, 500))
    points = (rays * RANDOM.uniform(1, 50, (500, 1)) - SHIFT) @ cv2.Rodrigues(TURN)[0]
    got = run_kernel(lens, "world -> image { points; type f64 }", points, 3)[:, :2]
    assert np.abs(got - opencv_pixels(lens, points).reshape(-1, 2)).max() < 1e-8


def maps_as_opencv(seed, _):
    need_opencv()
    lens = comparable_lens(seed)
    lens.numbers.pop("skew", None)
    owner = cv2.fisheye if lens.model == "fisheye" else cv2
    straight = np.array([[90, 0, 31.5], [0, 80, 24], [0, 0, 1]])
    wanted = np.dstack(owner.initUndistortRectifyMap(
        *opencv_arguments(lens), cv2.Rodrigues(TURN / 5)[0], straight, (64, 48), cv2.CV_32FC1))
    grid = np.dstack(np.meshgrid(np.arange(64), np.arange(48))).reshape(-1, 2).astype(np.float32)
    got = run_kernel(lens, "straight -> image { pixels }", grid, 2)
    assert np.abs(got - wanted.reshape(-1, 2)).max() < 0.005


def kitti_camera():
    lines = tap.data("data/calibration/kitti/raw/calib_cam_to_cam.txt").read_text().splitlines()
    k, d = ([float(word) for word in line.split()[1:]]
            for key in ("K_02:", "D_02:") for line in lines if line.startswith(key))
    return Lens("pinhole", (1392, 512), dict(zip("fx cx fy cy k1 k2 p1 p2 k3".split(),
                                                 [k[0], k[2], k[4], k[5], *d])))


def test_nothing_folds_back_into_kittis_picture(_):
    lens = kitti_camera()
    rays = ray_at(*np.meshgrid(np.radians(np.linspace(54, 62, 81)), np.radians(np.arange(360))))
    rays = rays.reshape(-1, 3)
    assert lens.in_picture(lens.project(rays)).sum() > 1000, "the bare formula does fold back"
    for kind, dtype in ("f32", np.float32), ("f64", np.float64):
        got = run_kernel(lens, f"camera -> image {{ points; type {kind} }}", rays.astype(dtype), 3)
        assert np.isnan(got[:, :2]).all()


def test_every_pixel_of_kittis_picture_goes_there_and_back(_):
    lens = kitti_camera()
    grid = np.dstack(np.meshgrid(*map(np.arange, lens.size))).reshape(-1, 2)
    for kind, dtype, bound in ("f32", np.float32, 0.005), ("f64", np.float64, 1e-8):
        rays = run_kernel(lens, f"image -> camera {{ rays; type {kind} }}", grid.astype(dtype), 3)
        back = run_kernel(lens, f"camera -> image {{ points; type {kind} }}", rays, 3)
        assert np.hypot(*(back[:, :2] - grid).T).max() < bound


def test_the_example_straightens_a_real_picture_as_opencv_does(_):
    need_opencv()
    picture = tap.data("data/calibration/euroc/kimera_left_fisheye.png")
    calibration = picture.with_suffix(".yaml")
    tap.run(STRAIGHTEN, calibration, picture, "straight.png", 400)
    storage = cv2.FileStorage(str(calibration), cv2.FILE_STORAGE_READ)
    (fx, fy, cx, cy), d = ([storage.getNode(key).at(i).real() for i in range(4)]
                           for key in ("intrinsics", "distortion_coefficients"))
    wanted = cv2.fisheye.undistortImage(
        cv2.imread(str(picture)), np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]]), np.array(d),
        Knew=np.array([[400, 0, 375.5], [0, 400, 239.5], [0, 0, 1]]))
    # OpenCV interpolates in steps of 1/32 pixel, which on the sharpest edge is 4 levels.
    assert np.abs(cv2.imread("straight.png").astype(int) - wanted).max() <= 5


def test_the_example_straightens_lines(_):
    need_opencv()
    lens = Lens("fisheye", (800, 600), dict(fx=310, fy=310, cx=402.5, cy=296, k1=-0.02, k2=0.004))
    edge = lens.project(np.column_stack([np.linspace(-3, 3, 4000), np.full(4000, 0.6),
                                         np.ones(4000)]))
    raw = np.zeros((600, 800), np.uint8)
    cv2.polylines(raw, [np.round(edge * 16).astype(np.int32)], False, 255, 3, cv2.LINE_AA, 4)
    cv2.imwrite("raw.png", raw)
    tap.run(STRAIGHTEN, tap.ROOT / "examples/fisheye/camera.xf", "raw.png", "straight.png", 250)
    ink = cv2.imread("straight.png", cv2.IMREAD_GRAYSCALE).astype(float)
    heights = np.arange(600) @ ink / ink.sum(axis=0)
    assert np.ptp(edge[:, 1]) > 50 and np.abs(heights - (299.5 + 0.6 * 250)).max() < 1.5


CASES = [(seed, kind) for seed, kind in enumerate(KINDS, 160)
         if random_lens(seed).model in OPENCV_ORDER]
tap.main([(f"{kind} projects as OpenCV's", partial(projects_as_opencv, seed))
          for seed, kind in CASES]
         + [(f"{kind} maps as OpenCV's", partial(maps_as_opencv, seed))
            for seed, kind in CASES if random_lens(seed).model != "omni"])
