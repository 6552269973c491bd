"""Each quantity from Python, against NumPy, SciPy and OpenCV."""

import cv2
import numpy as np
from scipy.spatial.transform import Rotation

import tap
import xfold
from rigs import BACKENDS, RANDOM, RIG, SHIFT, TURN, check_close, placed, raises

K = np.array([[50.0, 0, 31], [0, 52, 24], [0, 0, 1]])
DISTORTION = np.array([-0.2, 0.05, 0.002, 0])
FLAT = np.array([[60, 0, 31.5], [0, 60, 23.5], [0, 0, 1]])  # in OpenCV's pixels


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def projected(points):
    return cv2.projectPoints(points, np.zeros(3), np.zeros(3), K, DISTORTION)[0][:, 0]


def head(pan, lift):
    matrix = np.eye(4)
    matrix[:3, :3] = Rotation.from_euler("z", pan, degrees=True).as_matrix()
    matrix[:3, 3] = 0.5, 0, lift
    return matrix


def test_the_linear_quantities(_):
    linear = TURN.as_matrix() @ np.diag([1, 2, 4])
    matrix = np.block([[linear, SHIFT[:, None]], [0, 0, 0, 1]])
    for backend, dtype in zip(BACKENDS, [np.float64, np.float32]):
        path = RIG.path("squash", "base", backend=backend)
        three = unit(RANDOM.normal(size=(2, 11, 3))).astype(dtype)
        four = np.concatenate([three, np.ones((2, 11, 1), dtype)], axis=-1)
        nine = RANDOM.uniform(-1, 1, (5, 3, 3)).astype(dtype)
        assert path.points(three).dtype == dtype
        check_close(path.points(three), three @ linear.T + SHIFT)
        check_close(path.directions(three), three @ linear.T)
        check_close(path.normals(three), unit(three @ np.linalg.inv(linear)))
        check_close(path.tangents(four), np.dstack([unit(three @ linear.T), four[..., 3]]))
        check_close(path.homogeneous(four), four @ matrix.T)
        check_close(path.planes(four), four @ np.linalg.inv(matrix))
        check_close(path.covariances(nine), linear @ nine @ linear.T)
        check_close(path.covariances(nine.reshape(5, 9)), (linear @ nine @ linear.T).reshape(5, 9))
        check_close(path.matrix(), matrix)
        check_close(path.normal_matrix(), np.linalg.inv(matrix).T)
    check_close(xfold.path("ros", "unreal").axials([1, 2, 3]), [-1, 2, -3])


def test_points_and_rays_through_a_lens(_):
    points = RANDOM.uniform([-1, -1, 2], [1, 1, 5], (50, 3))
    for backend in BACKENDS:
        uvd = RIG.path("camera", "raw", backend=backend).points(points)
        check_close(uvd, np.column_stack([projected(points), points[:, 2]]), 1e-9)
        back = RIG.path("raw", "camera", backend=backend)
        check_close(back.points(uvd), points, 1e-8)
        check_close(back.rays(uvd[:, :2]), unit(points), 1e-8)


def test_visible(_):
    scan = RANDOM.uniform([-3, -3, -2, 0], [3, 3, 5, 1], (500, 4))
    scan[-1, :3] = 0, 0, 1
    uv = scan[:, :2] / scan[:, 2:3] * 60 + [32, 24]
    seen = np.flatnonzero((scan[:, 2] > 0) & (uv >= 0).all(1) & (uv < [64, 48]).all(1))
    wanted = np.column_stack([uv, scan[:, 2]])[seen]
    for backend in BACKENDS:
        path = RIG.path("camera", "flat", backend=backend)
        for points in scan[:, :3], scan[:, :3].copy(), scan[:, :3].reshape(5, 100, 3):
            uvd, indices = path.visible(points)
            assert 20 < len(seen) < 400 and indices.tolist() == seen.tolist()
            check_close(uvd, wanted)
        for out in np.zeros((500, 3)), np.zeros((3, 500)).T:
            uvd, _ = path.visible(scan[:, :3], out=out)
            assert np.shares_memory(uvd, out)
            check_close(uvd, wanted)
    assert [part.shape for part in path.visible([])] == [(0, 3), (0,)]


def test_a_map_that_straightens_a_picture(_):
    wanted = cv2.initUndistortRectifyMap(K, DISTORTION, None, FLAT, (64, 48), cv2.CV_32FC2)[0]
    path = RIG.path("flat", "raw")
    assert path.pixel_map().dtype == np.float32
    check_close(path.pixel_map(), wanted, 1e-4)
    check_close(path.pixel_map(5, 2, dtype=float), wanted[:2, :5], 1e-4)
    check_close(path.pixels([[7.5, 3.5]]), [wanted[3, 7]], 1e-4)


def test_depth_images_of_any_type(_):
    depths = RANDOM.integers(0, 5, (48, 64))
    v, u = np.indices(depths.shape) + 0.5
    wanted = np.dstack([(u - 32) / 60, (v - 24) / 60, np.ones_like(u)])
    wanted *= np.where(depths, depths, np.nan)[..., None]
    path = RIG.path("flat", "camera")
    for dtype in "u1", "u2", ">u2", "i8", "f4", "f8":
        got = path.depth_image(np.asfortranarray(depths, dtype))
        assert got.dtype == (np.float32 if dtype == "f4" else np.float64)
        check_close(got, wanted)
    check_close(path.depth_image(depths * (1 + 1e-9)), wanted * (1 + 1e-9))
    assert path.depth_image(depths.astype("u2"), dtype=np.float32).dtype == np.float32
    with raises(ValueError, "48 by 64 pixels"):
        path.depth_image(depths.T)
    with raises(xfold.Error, "depth_image"):
        RIG.path("lidar", "base").depth_image(depths)


def test_a_depth_image_through_a_lens(_):
    """OpenCV takes each point back to the pixel that it came from."""
    depths = RANDOM.integers(0, 5, (48, 64)).astype("u2")
    known = depths > 0
    for backend in BACKENDS:
        for dtype, pixels in (np.float64, 1e-8), (np.float32, 0.005):
            points = RIG.path("raw", "camera", backend=backend).depth_image(depths, dtype=dtype)
            assert np.isnan(points[~known]).all()
            check_close(points[known, 2], depths[known])
            found = projected(points[known].astype(float))
            assert np.abs(found - np.argwhere(known)[:, ::-1]).max() <= pixels


def test_poses_and_matrices(_):
    path = RIG.path("head", "base")
    values = RANDOM.uniform(-170, 170, (3, 4, 2))
    wanted = np.array([head(*row) for row in values.reshape(-1, 2)])
    check_close(path.matrices(values), wanted.reshape(3, 4, 4, 4))
    assert np.array_equal(path.matrix(pan=90, lift=2), head(90, 2).round(9))
    poses = path.poses(values, order="xyzw").reshape(-1, 7)
    check_close(poses[:, :3], wanted[:, :3, 3])
    check_close(Rotation.from_quat(poses[:, 3:]).as_matrix(), wanted[:, :3, :3])
    check_close(path.poses(values, order="wxyz")[0, 0], poses[0, [0, 1, 2, 6, 3, 4, 5]])
    check_close(RIG.path("lidar", "base").pose(order="xyzw"), [*SHIFT, *TURN.as_quat()])
    with raises(ValueError, "(pan, lift)"):
        path.poses(np.zeros((4, 3)), order="xyzw")
    with raises(ValueError, "order"):
        path.poses(values, order="wxzy")


def test_jacobians(_):
    path, degree = RIG.chain("down"), np.pi / 180
    wanted = [[-2 * degree, 0], [0, 0], [0, 1], [0, 0], [0, 0], [degree, 0]]
    check_close(path.jacobian(pan=90, lift=1), wanted)
    check_close(path.jacobians([[90, 1], [90, 5]]), [wanted, wanted])
    pose, jacobian = path.pose_and_jacobian(order="wxyz", pan=90, lift=1)
    check_close(jacobian, wanted)
    check_close(pose[3:], [np.sqrt(0.5), 0, 0, np.sqrt(0.5)])


def test_orientations(_):
    bodies = Rotation.random(20, random_state=1)
    got = RIG.path("lidar", "base").orientations(bodies.as_quat(), order="xyzw")
    check_close(Rotation.from_quat(got).as_matrix(), (TURN * bodies).as_matrix())
    got = xfold.path("ned", "enu").orientations(bodies.as_quat(), order="xyzw", body=("frd", "flu"))
    wanted = [[0, 1, 0], [1, 0, 0], [0, 0, -1]] @ bodies.as_matrix() @ np.diag([1, -1, -1])
    check_close(Rotation.from_quat(got).as_matrix(), wanted)


def test_a_param_with_a_value_for_each_point(_):
    points, pans = RANDOM.normal(size=(30, 3)), RANDOM.uniform(-180, 180, 30)
    wanted = Rotation.from_euler("z", pans, degrees=True).apply(points) + [0.5, 0, 2]
    for backend in BACKENDS:
        path = RIG.path("head", "base", backend=backend)
        path.points(points, pan=0, lift=0)
        check_close(path.points(points, pan=pans, lift=2), wanted)
        for dtype in "f4", "f8":
            got = path.points(points.astype("f4"), pan=pans.astype(dtype), lift=2)
            assert got.dtype == np.float32
            check_close(got, wanted)
    with raises(ValueError, "one for each record"):
        path.points(points, pan=pans[:3], lift=2)


def test_rotations_that_are_passed_are_checked_and_snapped(_):
    rig = xfold.loads("param m : rigid matrix as opengl; param q : quaternion xyzw\n"
                      "frame a : ros; frame b : ros in a { matrix m }\n"
                      "frame c : ros in a { quaternion q }")
    rounded = np.block([[TURN.as_matrix() * 1.0009, SHIFT[:, None]], [0, 0, 0, 1]])
    point = np.array([100.0, 100, 100])
    for value in rounded, rounded.T.ravel():
        check_close(rig.path("b", "a").points(point, m=value), placed(point))
        check_close(rig.path("a", "b").points(placed(point), m=value), point)
    check_close(rig.path("b", "a").matrices([rounded.T.ravel()])[0, :3, :3], TURN.as_matrix())
    assert rounded[0, 0] == TURN.as_matrix()[0, 0] * 1.0009
    check_close(rig.path("c", "a").points(point, q=TURN.as_quat()), TURN.apply(point))
    with raises(xfold.Error, "its transpose is"):
        rig.path("b", "a").points(point, m=rounded.T)
    with raises(xfold.Error, "length 2"):
        rig.path("c", "a").points(point, q=[0, 0, 0, 2])


def test_the_real_scan_with_its_calibration(_):
    scan = np.fromfile(tap.data("data/kitti/velodyne_000000.bin"), "<f4").reshape(-1, 4)
    rig = xfold.load(tap.data("data/calibration/kitti/object_000000.txt"), size=(1224, 370))
    uvd, indices = rig.path("velodyne", "cam2.rectified.image").visible(scan[:, :3])
    assert uvd.shape == (20259, 3) and (scan[indices, 0] > 0).all()


tap.main()
