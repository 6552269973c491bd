"""Holds each lens model to reference.py on one back end: both ways, on the axis, at the field's
edge and past it, and with NaNs. See jobs.py for the arguments."""

import numpy as np

import jobs
from reference import KINDS, LONG, angle_of, random_lens, ray_at

POINTS = 5050  # which is 0 + 1 + ... + 100
BOUND = {"f32": 0.005, "f64": 1e-8}  # in pixels
DTYPE = {"f32": np.float32, "f64": np.float64}
EDGE = 1e-4  # how well the reference and f32 know a field's edge, in radians
EDGE_WITH_PARAMS = np.radians(1)


class Case:
    """A lens, three kernels through it, and what they are given."""

    def __init__(self, seed):
        self.seed = seed
        self.lens = random_lens(seed)
        self.type = "f64" if (seed + seed // len(KINDS)) % 2 else "f32"
        self.has_params = seed % 5 == 4
        random = np.random.default_rng(seed)
        self.points = self.cast(self.sample_rays(random) * 10 ** random.uniform(-2, 3, (POINTS, 1)))
        self.points[:3] = [[np.nan, 0, 1], [0, 1, np.nan], [0, 0, 0]]

        # The first half are the pixels of known rays, and the rest lie anywhere.
        self.rays = self.sample_rays(random)
        pixels = self.lens.project(self.rays)
        pixels[POINTS // 2:] = random.uniform(0, self.lens.size, (POINTS // 2, 2)) - 0.5
        pixels[:3] = [[np.nan, 1], [1, np.nan], [np.inf, 1]]
        self.pixels = self.cast(pixels)
        self.depths = self.cast(random.choice([2.5, 40, -3, 0], POINTS, p=[0.4, 0.3, 0.25, 0.05]))
        self.declarations, self.jobs = self.declare(), self.make_jobs()

    def __str__(self):
        return (f"seed {self.seed}, {KINDS[self.seed % len(KINDS)]}, {self.type}"
                + ", params" * self.has_params)

    def cast(self, values):
        return values.astype(DTYPE[self.type])

    def sample_rays(self, random):
        field = self.lens.field
        nearness = 10 ** random.uniform(-4, -0.5, POINTS)
        angles = np.choose(random.choice(6, POINTS, p=[0.5, 0.2, 0.1, 0.14, 0.05, 0.01]), [
            random.uniform(0, field, POINTS), field - nearness, field + nearness,
            random.uniform(0, np.pi, POINTS), nearness * nearness * nearness, np.zeros(POINTS)])
        return ray_at(np.minimum(angles, np.pi).astype(LONG), random.uniform(0, 7, POINTS))

    def declare(self):
        n = self.seed
        params = [f"param {name}_{n} : {'rad' if name.startswith('tau') else 'number'}"
                  for name in self.lens.numbers if self.has_params]
        step = self.lens.step((lambda name: f"{name}_{n}") if self.has_params else None)
        return "\n".join([*params, f"frame camera{n} : opencv; frame image{n} : opencv_image",
                          f"transform camera{n} -> image{n} {{ {step} }}"])

    def make_jobs(self):
        params = self.cast(np.array(list(self.lens.numbers.values()) * self.has_params)).tobytes()
        camera, image = f"camera{self.seed}", f"image{self.seed}"
        return [jobs.Job(f"{path} {{ {quantity}; type {self.type} }}", records,
                         np.dtype((DTYPE[self.type], 3)), params)
                for path, quantity, records in [
                    (f"{camera} -> {image}", "points", self.points),
                    (f"{image} -> {camera}", "rays", self.pixels),
                    (f"{image} -> {camera}", "points", np.c_[self.pixels, self.depths])]]

    def require(self, holds, where, what, given):
        failed = np.flatnonzero(where & ~holds)
        assert where.any(), f"no sample for: {what}"
        assert not failed.size, f"{failed.size} fail: {what}; first {given[failed[0]].tolist()}"

    def surely_inside(self, rays):
        return angle_of(rays) < self.lens.field - (EDGE_WITH_PARAMS if self.has_params else EDGE)

    def is_near(self, got, wanted):
        return np.hypot(*(got - wanted).T) <= BOUND[self.type]

    def check_forwards(self, got):
        points = self.points.astype(LONG)
        wanted = self.lens.project(points)
        lost = np.isnan(got[:, :2])
        ordinary = np.arange(POINTS) >= 3
        inside = self.surely_inside(points) & ordinary
        self.require(self.is_near(got[:, :2], wanted), inside & self.lens.in_picture(wanted),
                     "a ray lands on its pixel", self.points)
        self.require(~lost.any(axis=1), inside, "a ray of the field has a pixel", self.points)
        self.require(lost.all(axis=1), ~ordinary | (angle_of(points) > self.lens.field + EDGE),
                     "any other ray has none", self.points)
        self.require(got[:, 2] == self.points[:, 2], ordinary, "depth is forward", self.points)

    def check_backwards(self, got, found):
        """`found` is where there must be a result, if the pixel's ray is in the field."""
        lost = np.isnan(got)
        in_picture = self.lens.in_picture(self.pixels)
        known = (np.arange(POINTS) < POINTS // 2) & in_picture & self.surely_inside(self.rays)
        given = ~lost.any(axis=1)
        self.require(given, known & found & (self.lens.pixels_from_edge(self.rays) > 1),
                     "a pixel that a ray reaches has a ray", self.pixels)
        self.require(self.is_near(self.lens.project(got), self.pixels), given & in_picture,
                     "a ray goes back to its pixel", self.pixels)
        self.require(angle_of(got.astype(LONG)) < self.lens.field + EDGE, given,
                     "a ray is in the field", self.pixels)
        self.require(lost.all(axis=1), ~given | (np.arange(POINTS) < 3),
                     "no result is NaN in every part", self.pixels)
        return given

    def check(self, pixels, rays, points):
        epsilon = np.finfo(DTYPE[self.type]).eps
        self.check_forwards(pixels)
        given = self.check_backwards(rays, True)
        self.require(abs(np.linalg.norm(rays.astype(LONG), axis=1) - 1) < 4 * epsilon, given,
                     "a ray has unit length", self.pixels)
        agreement = np.sign(self.depths) * rays[:, 2]
        given = self.check_backwards(points, agreement > EDGE)
        self.require(abs(points[:, 2] - self.depths) <= 4 * epsilon * abs(self.depths), given,
                     "a point is at its depth", self.pixels)
        self.require(~given, (self.depths == 0) | (agreement < -EDGE),
                     "a depth of 0 or of the wrong sign has no point", self.pixels)


jobs.main(Case)
