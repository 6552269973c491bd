"""Every kind of lens, both ways, held to the lens tests' reference. No check counts on NaN.

XFOLD_SHADER_LENSES sets how many lenses there are, and with it the worst errors are printed.
"""

import functools
import os
import sys

import numpy as np

import tap
import tools
from calls import Call, run

sys.path.append(str(tap.ROOT / "tests/lens"))
from reference import angle_of, random_lens, ray_at  # noqa: E402

COUNT = int(os.environ.get("XFOLD_SHADER_LENSES", 7))
PIXEL_ERROR = {"c": 0.005} | dict.fromkeys(tools.SHADING, 0.02)  # as the manual says
MARGIN = 0.01  # radians, on either side of a field's edge
SAMPLES = 60


class Trial:
    """The first lens has its coefficients as params, so its field is searched for in each call."""

    def __init__(self, seed):
        self.name, self.lens = f"lens{seed}", random_lens(seed)
        self.varied = [name for name in self.lens.numbers if seed == 0 and name[0] in "kp"]
        random = np.random.default_rng(seed)
        field = self.lens.field
        angles = np.concatenate([[0], random.uniform(0, min(field, 3) * 0.9, SAMPLES),
                                 random.uniform(0, np.pi, SAMPLES)])
        rays = ray_at(angles, random.uniform(0, 2 * np.pi, len(angles))) * 3
        clear = (angles > field + MARGIN) | (angles < field * (0.9 if self.varied else 1) - MARGIN)
        self.rays = rays[clear].astype(np.float32).astype(float)
        self.in_field = angle_of(self.rays) < field
        self.pixels = self.lens.project(self.rays)
        self.seen = self.in_field & self.lens.in_picture(self.pixels)
        self.reached = self.pixels[self.seen & (self.lens.pixels_from_edge(self.rays) > 1)]

    def source(self):
        name, lens = self.name, self.lens
        step = lens.step(lambda number: number if number in self.varied else
                         repr(lens[number]) + " rad" * number.startswith("tau"))
        return "".join(f"param {number} : number\n" for number in self.varied) + f"""
            frame {name}_camera : opencv
            frame {name}_image : opencv_image size {lens.size}
            transform {name}_camera -> {name}_image {{ {step} }}
            kernel {name} : {name}_camera -> {name}_image {{ points; visible }}
            kernel {name}_back : {name}_image -> {name}_camera {{ rays }}
            """

    def unreached(self):
        """Pixels half as far out again as the field's edge, where that is a fold."""
        if not 0.1 < self.lens.field < 3 or self.lens.model == "pinhole" and self.lens.field > 1.5:
            return []
        edge = self.lens.project(ray_at(self.lens.field - 1e-4, np.arange(6.0)))
        centre = np.array([self.lens["cx"], self.lens["cy"]])
        return [centre + 1.5 * (pixel - centre) for pixel in edge if max(abs(pixel)) < 1e4]

    def calls(self):
        def call(kernel, suffix, outputs, rows):
            values = [self.lens[name] for name in self.varied]
            return Call(kernel, kernel + suffix, [(name, 1) for name in self.varied], len(rows[0]),
                        outputs, [values + list(row) for row in rows])
        back = f"{self.name}_back"
        return [call(self.name, "", 3, self.rays), call(self.name, "_valid", "bool", self.rays),
                call(self.name, "_visible", "bool", self.rays), call(back, "", 3, self.reached),
                call(back, "_valid", "bool", [*self.reached, *self.unreached()])]

    def errors(self, results):
        """Checks the verdicts, and gives the worst error in pixels, each way."""
        pixels, valid, visible, rays, reached = map(np.array, results)
        assert list(valid[:, 0]) == list(self.in_field), self.lens
        assert list(visible[:, 0]) == list(self.seen), self.lens
        assert list(reached[:, 0]) == [1] * len(rays) + [0] * len(self.unreached()), self.lens
        assert list(pixels[self.seen, 2]) == list(self.rays[self.seen, 2])
        return [np.max(np.hypot(*(got - wanted).T)) for got, wanted in [
            (pixels[self.seen, :2], self.pixels[self.seen]),
            (self.lens.project(rays), self.reached)]]


@functools.cache
def all_trials():
    return [Trial(seed) for seed in range(COUNT)]


def check(language):
    trials = all_trials()
    assert any(trial.unreached() for trial in trials) and not trials[0].in_field.all()
    results = iter(run("".join(trial.source() for trial in trials),
                       [call for trial in trials for call in trial.calls()], language))
    for trial in trials:
        errors = trial.errors([next(results) for _ in trial.calls()])
        if "XFOLD_SHADER_LENSES" in os.environ:
            print("#", language, trial.lens.model, *(f"{error:.2g}" for error in errors))
        assert all(error <= PIXEL_ERROR[language] for error in errors), (trial.lens, errors)


tap.main((language, lambda _, language=language: check(language)) for language in PIXEL_ERROR)
