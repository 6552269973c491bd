"""The lens models as their owners publish them, in extended precision, and lenses to try.

A field is found from the definition alone: by differences, all round each cone.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

LONG = np.longdouble
PI = 4 * np.arctan(LONG(1))


def ray_at(angle, azimuth):
    angle, azimuth = np.broadcast_arrays(angle, azimuth)
    return np.stack([np.sin(angle) * np.cos(azimuth), np.sin(angle) * np.sin(azimuth),
                     np.cos(angle)], axis=-1)


def angle_of(rays):
    return np.arctan2(np.hypot(rays[..., 0], rays[..., 1]), rays[..., 2])


def tilt_matrix(tau_x, tau_y):
    cx, sx, cy, sy = (f(LONG(tau)) for tau in (tau_x, tau_y) for f in (np.cos, np.sin))
    r = np.array([[cy, 0, -sy], [0, 1, 0], [sy, 0, cy]]) @ np.array(
        [[1, 0, 0], [0, cx, sx], [0, -sx, cx]])
    return np.array([[r[2, 2], 0, -r[0, 2]], [0, r[2, 2], -r[1, 2]], [0, 0, 1]]) @ r


@dataclass
class Lens:
    model: str
    size: tuple
    numbers: dict

    def __getitem__(self, name):
        return self.numbers.get(name, 0)

    def step(self, spell=None):
        """`spell` gives the text of an argument from its name."""
        spell = spell or (lambda name: repr(self[name]) + " rad" * name.startswith("tau"))
        return f"{self.model} ({', '.join(f'{name}: {spell(name)}' for name in self.numbers)})"

    def series(self, q, *names):
        """1 + names[0] q + names[1] q² + ..."""
        return np.polyval([*(self[name] for name in reversed(names)), 1], q)

    def distort(self, a, b):
        """Also gives whether the divisors are positive."""
        q = a * a + b * b
        below = self.series(q, "k4", "k5", "k6")
        g = self.series(q, "k1", "k2", "k3") / below
        moved = [a * g + 2 * self["p1"] * a * b + self["p2"] * (q + 2 * a * a)
                 + self["s1"] * q + self["s2"] * q * q,
                 b * g + self["p1"] * (q + 2 * b * b) + 2 * self["p2"] * a * b
                 + self["s3"] * q + self["s4"] * q * q]
        x, y, w = (row[0] * moved[0] + row[1] * moved[1] + row[2]
                   for row in tilt_matrix(self["tau_x"], self["tau_y"]).astype(a.dtype))
        return x / w, y / w, (below > 0) & (w > 0)

    def to_plane(self, rays):
        x, y, z = np.moveaxis(rays, -1, 0)
        rho = np.hypot(x, y)
        if self.model == "fisheye":
            theta = np.arctan2(rho, z)
            t = theta * self.series(theta * theta, "k1", "k2", "k3", "k4")
            scale = t / np.where(rho > 0, rho, 1)
            return x * scale, y * scale, np.isfinite(t)
        z = z + self["xi"] * np.hypot(rho, z)
        if self.model in ("eucm", "double_sphere"):
            e = np.sqrt(self.numbers.get("beta", 1) * rho * rho + z * z)
            z = self["alpha"] * e + (1 - z.dtype.type(self["alpha"])) * z
        a, b, defined = self.distort(x / z, y / z)
        return a, b, defined & (z > 0)

    def project(self, rays):
        """With no regard for the field."""
        a, b, _ = self.to_plane(np.asarray(rays, LONG))
        return np.stack([self["fx"] * a + self["skew"] * b + self["cx"],
                         self["fy"] * b + self["cy"]], axis=-1)

    def is_sound(self, angles, azimuths):
        angle, azimuth = np.meshgrid(angles, np.linspace(0, 2 * np.pi, azimuths), indexing="ij")
        h = 1e-6

        def change(by_angle, by_azimuth):
            ends = [self.to_plane(ray_at(angle + side * by_angle, azimuth + side * by_azimuth))
                    for side in (1, -1)]
            return ends[0][0] - ends[1][0], ends[0][1] - ends[1][1], ends[0][2] & ends[1][2]

        outwards, around = change(h, 0), change(0, h)
        return np.all((outwards[0] * around[1] > outwards[1] * around[0]) & outwards[2], axis=1)

    @cached_property
    def field(self):
        """The angle of its edge, to about 1e-5."""
        angles = np.linspace(0.002, np.pi - 1e-5, 400)
        sound = self.is_sound(angles, 36)
        if sound.all():
            return np.pi
        first = np.argmin(sound)
        inside, outside = angles[max(first - 2, 0)], angles[first]
        while outside - inside > 1e-6:
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if self.is_sound([middle], 720)[0] else (
                inside, middle)
        return inside

    def in_picture(self, pixels):
        return np.all((pixels >= -0.5) & (pixels < np.array(self.size) - 0.5), axis=-1)

    def pixels_from_edge(self, rays):
        """How far each ray's pixel is from that of the field's edge on its side."""
        edge = ray_at(LONG(self.field), np.arctan2(rays[..., 1], rays[..., 0]))
        return np.hypot(*np.moveaxis(self.project(edge) - self.project(rays), -1, 0))


def coefficients(kind, random):
    """A model, its focal length as a part of the picture's width, and its coefficients."""
    def near(**values):
        return {name: value * random.uniform(0.8, 1.2) for name, value in values.items()}

    def small(size, *names):
        return {name: random.uniform(-size, size) for name in names}

    tangential = small(0.002, "p1", "p2")
    if kind == "rational":  # as OpenCV fits them: above and below, the terms nearly cancel
        above = near(k1=0.5, k2=-2.6, k3=1.6)
        above["k3"] = max(above["k3"], 0.23 * above["k2"]**2 + 0.1)
        return "pinhole", 0.48, above | tangential | {
            "k4": above["k1"] - 0.12, "k5": above["k2"] + 0.18, "k6": above["k3"] - 0.08}
    return {
        "barrel": ("pinhole", 0.69, near(k1=-0.37, k2=0.2, k3=-0.068) | tangential),
        "short": ("pinhole", 0.6, near(k1=-0.3) | small(0.01, "p1", "p2")),
        "endless": ("pinhole", 0.6, near(k1=-0.28, k2=0.074) | tangential),
        "pincushion": ("pinhole", 0.5, near(k1=0.1, k2=-0.02)),
        "prism": ("pinhole", 0.7, near(k1=-0.2, k2=0.01) | tangential
                  | small(0.004, "s1", "s2", "s3", "s4")),
        "tilted": ("pinhole", 0.7, near(k1=0.05) | tangential | small(0.1, "tau_x", "tau_y")),
        "fisheye": ("fisheye", 0.34, near(k1=-0.008, k2=0.044, k3=-0.041, k4=0.008)),
        "wide fisheye": ("fisheye", 0.22, near(k1=0.0035, k2=0.0007, k3=-0.002, k4=0.0002)),
        "equidistant": ("fisheye", 0.2, {}),
        "omni": ("omni", 0.9, near(xi=2, k1=-0.05, k2=0.4) | tangential),
        "mirror": ("omni", 0.3, near(xi=0.8, k1=-0.2, k2=0.02) | tangential),
        "eucm": ("eucm", 0.3, near(alpha=0.63, beta=1.05)),
        "narrow eucm": ("eucm", 0.4, near(alpha=0.35, beta=0.9)),
        "double sphere": ("double_sphere", 0.25, near(xi=-0.2, alpha=0.6)),
        "deep sphere": ("double_sphere", 0.1, near(xi=-0.8, alpha=0.1)),
    }[kind]


KINDS = ["barrel", "fisheye", "omni", "eucm", "double sphere", "rational", "wide fisheye", "tilted",
         "short", "endless", "pincushion", "prism", "equidistant", "mirror", "narrow eucm",
         "deep sphere"]


def random_lens(seed):
    """The seeds take the kinds in turn. Each number is one that f32 holds exactly."""
    random = np.random.default_rng(seed)
    model, focal, numbers = coefficients(KINDS[seed % len(KINDS)], random)
    width, height = random.choice([(4096, 4096), (4096, 3000), (1392, 512), (640, 480)]).tolist()
    fx = focal * width * random.uniform(0.9, 1.1)
    camera = {"fx": fx, "fy": fx * random.uniform(0.99, 1.01),
              "cx": width * random.uniform(0.47, 0.53), "cy": height * random.uniform(0.47, 0.53)}
    if random.random() < 0.3:
        camera["skew"] = random.uniform(-2, 2)
    return Lens(model, (width, height),
                {name: float(np.float32(value)) for name, value in (camera | numbers).items()})


np.seterr(all="ignore")  # rays outside a field divide by 0
