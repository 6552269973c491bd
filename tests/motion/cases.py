"""Holds `interpolate`, `orientations` and Jacobians to SciPy and to differences, on one back end.
See jobs.py for the arguments."""

import numpy as np
from scipy.linalg import expm
from scipy.spatial.transform import Rotation, Slerp

import jobs

DTYPE = {"f32": np.float32, "f64": np.float64}
COUNT = 300


def pose_matrix(rotation, translation):
    return np.block([[rotation.as_matrix(), np.reshape(translation, (3, 1))], [0, 0, 0, 1]])


def direction(random):
    v = random.normal(size=3)
    return v / np.linalg.norm(v)


class Case:
    def __init__(self, seed, variant):
        self.seed, self.random = seed, np.random.default_rng(seed)
        self.type = "f64" if variant % 2 else "f32"
        self.dtype, self.epsilon = DTYPE[self.type], np.finfo(DTYPE[self.type]).eps

    def __str__(self):
        return f"seed {self.seed}, {self.type}, {self.title}"

    def job(self, kernel, records, numbers, params=()):
        return jobs.Job(kernel, records, np.dtype((self.dtype, numbers)),
                        np.asarray(params, self.dtype).tobytes())


class Interpolation(Case):
    """Between two poses that are params, at a time that each record has."""

    TURNS = [0, 1e-20, 1e-9, 1e-5, 1e-3, 0.05, 1, 2, 3, np.pi - 1e-3]
    BOUND = 16  # epsilons, of the sizes that the manual names

    def __init__(self, seed, variant):
        super().__init__(seed, variant)
        self.screw = variant // 2 % 2
        self.title = "screw" if self.screw else "slerp"
        n = seed
        self.declarations = f"""
            param first{n} : rigid matrix as ros; param second{n} : rigid matrix as ros
            param t{n} : number; frame start{n} : ros; frame lidar{n} : ros
            transform lidar{n} -> start{n} {{
              interpolate {self.title} t{n} {{ matrix first{n} }} to {{ matrix second{n} }} }}"""
        self.backwards = variant // 4 % 2
        path = f"start{n} -> lidar{n}" if self.backwards else f"lidar{n} -> start{n}"
        self.ends = [self.random_ends(turn) for turn in self.TURNS]
        self.times = np.concatenate([[0, 1], self.random.uniform(-0.5, 1.5, 28)]).astype(self.dtype)
        sets = [[*first.flat, *second.flat, t] for first, second in self.ends for t in self.times]
        self.points = self.random.uniform(-10, 10, (len(self.times), 3)).astype(self.dtype)
        size = self.points.itemsize
        self.jobs = [
            self.job(f"{path} {{ matrices as ros; type {self.type} }}", np.array(sets, self.dtype),
                     (4, 4)),
            self.job(f"{path} {{ stride {4 * size}; points at 0; param t{n} at {3 * size} "
                     f"{self.type}; type {self.type} }}", np.c_[self.points, self.times], 4,
                     self.ends[6])]

    def random_ends(self, turn):
        start = Rotation.random(random_state=self.random)
        end = start * Rotation.from_rotvec(turn * direction(self.random))
        return [pose_matrix(rotation, self.random.uniform(-1, 1, 3)) for rotation in (start, end)]

    def wanted(self, first, second, t):
        rotations = Rotation.from_matrix([first[:3, :3], second[:3, :3]])
        turn = (rotations[0].inv() * rotations[1]).as_rotvec()
        if self.screw:
            # The twist whose exponential is the motion. The translation is linear in its velocity.
            twist = np.zeros((6, 6))
            twist[:3] = np.hstack([np.cross(np.eye(3), turn), np.eye(3)])
            velocity = np.linalg.solve(expm(twist)[:3, 3:], (np.linalg.inv(first) @ second)[:3, 3])
            pose = first @ expm(t * np.block([[twist[:3, :3], velocity[:, None]], [np.zeros(4)]]))
        else:
            rotation = Slerp([0, 1], rotations)(t) if 0 <= t <= 1 else (
                rotations[0] * Rotation.from_rotvec(t * turn))
            pose = pose_matrix(rotation, (1 - t) * first[:3, 3] + t * second[:3, 3])
        return np.linalg.inv(pose) if self.backwards else pose

    def check(self, matrices, records):
        wanted = np.array([[self.wanted(*ends, float(t)) for t in self.times]
                           for ends in self.ends])
        errors = np.abs(matrices.reshape(wanted.shape) - wanted) / self.epsilon
        assert errors[..., :3].max() <= self.BOUND, errors[..., :3].max(axis=(1, 2, 3))
        assert errors[..., 3].max() <= self.BOUND * 2 * np.sqrt(3), errors[..., 3].max(axis=(1, 2))
        moved = np.einsum("nij,nj->ni", wanted[6, :, :3, :3], self.points) + wanted[6, :, :3, 3]
        assert np.abs(records[:, :3] - moved).max() <= self.BOUND * self.epsilon * 20
        assert np.array_equal(records[:, 3], self.times)


class RecordTimes(Case):
    """A time of each type, beside f32 points. In f64 it is a time since 1970."""

    def __init__(self, seed, variant):
        super().__init__(seed, 0)
        kind = ["f64", "u16", "u32", "f32"][variant % 4]
        self.title = f"a time in {kind}"
        start, span = {"f64": (1_700_000_000, 0.1), "u16": (0, 65535), "u32": (0, 4e9),
                       "f32": (0, 0.1)}[kind]
        time_type = np.dtype({"f64": "f8", "u16": "u2", "u32": "u4", "f32": "f4"}[kind])
        offset = int(self.random.choice([12, 16, 18]))
        layout = np.dtype({"names": ["p", "t"], "formats": [("f4", 3), time_type],
                           "offsets": [0, offset], "itemsize": 28})
        self.records = np.zeros(COUNT, layout)
        self.records["p"] = self.random.uniform(-10, 10, (COUNT, 3))
        self.records["t"] = start + self.random.uniform(0, span, COUNT)
        self.shares = (self.records["t"].astype(float) - start) / span
        n = seed
        self.declarations = f"""
            param t{n} : number; frame start{n} : ros; frame lidar{n} : ros in start{n} {{
              interpolate slerp (t{n} - {start}) / {span} {{}}
              to {{ rotate 1 rad about z; translate (3, 0, 0) m }} }}"""
        self.jobs = [jobs.Job(f"lidar{n} -> start{n} {{ stride 28; points at 0; "
                              f"param t{n} at {offset} {kind} }}", self.records, layout)]

    def check(self, got):
        turned = Rotation.from_rotvec(np.outer(self.shares, [0, 0, 1])).apply(self.records["p"])
        assert np.abs(got["p"] - turned - np.outer(self.shares, [3, 0, 0])).max() < 1e-5
        assert np.array_equal(got["t"], self.records["t"])


class Orientations(Case):
    """Between conventions, turned by a constant or a param, and scaled."""

    AXES = {"flu": "+f +l +u", "frd": "+f -l -u", "opencv": "-l -u +f", "unity": "-l +u +f",
            "unreal": "+f -l +u", "opengl": "-l +u -f"}

    def axes(self, name):
        """As columns, in forward, left and up."""
        return np.array([int(word[0] + "1") * np.eye(3)["flu".index(word[1])]
                         for word in self.AXES[name].split()]).T

    def __init__(self, seed, variant):
        super().__init__(seed, variant)
        child, parent = self.random.choice(list(self.AXES), 2)
        change = self.axes(parent).T @ self.axes(child)
        order = self.random.choice(["wxyz", "xyzw"])
        keeps_axes = np.linalg.det(change) > 0 and self.random.random() < 0.5
        has_param = variant // 2 % 2
        self.title = f"orientations from {child} to {parent}"
        turn = (self.random.uniform(0, np.pi) * direction(self.random)).astype(self.dtype)
        n = seed
        self.declarations = f"""
            param r{n} : vector rad; frame a{n} : {child}; frame c{n} : {parent}
            frame b{n} : {parent}; transform a{n} -> b{n} {{ convert }}
            transform b{n} -> c{n} {{
              rotvec {f"r{n}" if has_param else f"{tuple(turn.tolist())} rad"}; scale 2.5 }}"""
        bodies = Rotation.random(COUNT, random_state=self.random)
        self.roll = int(order == "wxyz")
        self.wanted = Rotation.from_matrix(
            Rotation.from_rotvec(turn.astype(float)).as_matrix() @ change @ bodies.as_matrix()
            @ (np.eye(3) if keeps_axes else change.T)).as_quat()
        of = "" if keeps_axes else f" of {child} to {parent}"
        self.jobs = [self.job(f"a{n} -> c{n} {{ orientations {order}{of}; type {self.type} }}",
                              np.roll(bodies.as_quat(), self.roll, 1).astype(self.dtype), 4,
                              turn if has_param else ())]

    def check(self, got):
        got = np.roll(got, -self.roll, 1)
        signs = np.sign(np.sum(got * self.wanted, axis=1, keepdims=True))
        assert np.abs(got * signs - self.wanted).max() <= 8 * self.epsilon


class Jacobians(Case):
    """A random chain, whose steps take expressions of four params."""

    UNITS = {"deg": np.pi / 180, "rad": 1, "mm": 1e-3, "number": 1}

    def __init__(self, seed, variant):
        super().__init__(seed, variant)
        self.title = "Jacobians"
        n = seed
        a, b, c, d = self.names = [f"{letter}{n}" for letter in "abcd"]
        angles = [(a, lambda q: q[0]), (b, lambda q: q[1]),
                  (f"-2 * {a} + 10 deg", lambda q: -2 * q[0] + np.radians(10)),
                  (f"{b} * {d}", lambda q: q[1] * q[3]),
                  (f"atan2({c}, 0.7 m)", lambda q: np.arctan2(q[2], 0.7)),
                  (f"{a} / sqrt(2 + sin({b}))", lambda q: q[0] / np.sqrt(2 + np.sin(q[1])))]
        self.links = [self.rotation(*angles[i]) for i in (0, 1, *self.random.integers(2, 6, 2))]
        self.links += [
            (f"translate {c} x", lambda q: pose_matrix(Rotation.identity(), [q[2], 0, 0])),
            (f"interpolate slerp {d} {{}} to {{ rotate {b} about y; translate 1 m z }}",
             lambda q: pose_matrix(Rotation.from_rotvec([0, q[1] * q[3], 0]), [0, 0, q[3]]))]
        if variant % 3 == 1:  # the path is rigid, but not each link
            self.links += [(f"scale {k}", lambda q, k=k: np.diag([k, k, k, 1])) for k in (2, 0.5)]
        self.links = [self.links[i] for i in self.random.permutation(len(self.links))]
        self.declarations = "\n".join(
            [f"param {name} : {unit}" for name, unit in zip(self.names, self.UNITS)]
            + [f"frame f{n}_0 : ros"] + [f"frame f{n}_{i + 1} : ros in f{n}_{i} {{ {steps} }}"
                                         for i, (steps, _) in enumerate(self.links)])
        self.backwards = variant // 2 % 2
        path = " -> ".join([f"f{n}_{len(self.links)}", f"f{n}_0"][::-1 if self.backwards else 1])
        self.scale = np.array(list(self.UNITS.values()))
        self.sets = (self.random.uniform(-1, 1, (20, 4)) / self.scale).astype(self.dtype)
        self.jobs = [
            self.job(f"{path} {{ jacobians; type {self.type} }}", self.sets, (6, 4)),
            self.job(f"{path} {{ pose xyzw; jacobian; type {self.type} }}", self.sets, 31)]

    def rotation(self, text, value):
        axis = direction(self.random) if self.random.random() < 0.5 else np.array([0.0, 0, 1])
        offset = self.random.uniform(-0.5, 0.5, 3)
        return (f"rotate ({text}) about {tuple(axis)}; translate {tuple(offset)} m",
                lambda q: pose_matrix(Rotation.from_rotvec(value(q) * axis), offset))

    def pose(self, q):
        pose = np.linalg.multi_dot([matrix(q) for _, matrix in self.links])
        return np.linalg.inv(pose) if self.backwards else pose

    def differences(self, q, h=1e-5):
        columns = []
        for step in h * np.eye(4):
            before, after = self.pose(q - step), self.pose(q + step)
            turn = Rotation.from_matrix(after[:3, :3] @ before[:3, :3].T).as_rotvec()
            columns.append(np.concatenate([(after - before)[:3, 3], turn]) / (2 * h))
        return np.array(columns).T

    def check(self, batch, both):
        tolerance = max(1e-8, 100 * self.epsilon)  # the differences are no better
        for given, in_batch, (pose, jacobian) in zip(self.sets, batch,
                                                     zip(both[:, :7], both[:, 7:])):
            q = given * self.scale
            wanted = self.differences(q)
            assert np.abs(in_batch / self.scale - wanted).max() < tolerance
            assert np.abs(jacobian.reshape(6, 4) / self.scale - wanted).max() < tolerance
            got = pose_matrix(Rotation.from_quat(pose[3:]), pose[:3])
            assert np.abs(got - self.pose(q)).max() < 100 * self.epsilon


KINDS = [Interpolation, RecordTimes, Orientations, Jacobians]
jobs.main(lambda seed: KINDS[seed % len(KINDS)](seed, seed // len(KINDS)))
