"""Random rigs with a loop, written in the many ways that people write them.

The loop's own link is worked out here from the rest of the rig, with a little measuring error.
"""

import math
import re
from dataclasses import dataclass

import geometry as g

WORDS = {"R": (1, 0, 0), "L": (-1, 0, 0), "F": (0, 1, 0), "B": (0, -1, 0), "U": (0, 0, 1),
         "D": (0, 0, -1)}
CONVENTIONS = {"ros": ("FLU", 1), "opencv": ("RDF", 1), "opengl": ("RUB", 1), "frd": ("FRD", 1),
               "unity": ("RUF", 1), "unreal": ("FRU", 0.01), "dicom": ("LBU", 0.001)}
LEFT_HANDED = {"unity", "unreal"}
NUMBER = r"-?\d+\.\d+"
LENGTHS = {"m": 1, "cm": 0.01, "mm": 0.001, "inch": 0.0254}
ANGLES = {"deg": math.pi / 180, "rad": 1}
AXES = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}


def to_world(convention):
    axes, unit = CONVENTIONS[convention]
    return g.affine([[WORDS[word][i] * unit for word in axes] for i in range(3)])


def change(source, target):
    return g.in_order(to_world(source), g.inverse(to_world(target)))


def spell(values):
    return ", ".join(f"{value:.7f}" for value in values)


def translate_step(rng, offset, convention):
    unit = rng.choice(list(LENGTHS))
    factor = CONVENTIONS[convention][1] / LENGTHS[unit]
    return f"translate ({spell(x * factor for x in offset)}) {unit}"


def matrix_step(rng, m, columns):
    rows = [row[:columns] for row in m[:3]]
    notation = rng.choice(["column_vectors", "row_vectors"])
    rows = g.transpose(rows) if notation == "row_vectors" else rows
    return f"matrix {notation} [{', '.join(f'[{spell(row)}]' for row in rows)}]"


def rotation_step(rng, m, forms=("rotate", "rotvec", "quaternion", "euler", "matrix")):
    """One of the many ways to write this rotation."""
    form, unit = rng.choice(forms), rng.choice(list(ANGLES))
    w, *axis = g.quaternion_of(m)
    angle = 2 * math.atan2(math.hypot(*axis), w) / ANGLES[unit]
    if form == "rotate":
        return f"rotate {angle:.7f} {unit} about ({spell(axis)})"
    if form == "rotvec":
        return f"rotvec ({spell(a * angle / math.hypot(*axis) for a in axis)}) {unit}"
    if form == "quaternion":
        return rng.choice([f"quaternion wxyz ({spell([w] + axis)})",
                           f"quaternion xyzw ({spell(axis + [w])})"])
    if form == "matrix":
        return matrix_step(rng, m, 3)
    angles = [math.atan2(m[2][1], m[2][2]), -math.asin(m[2][0]), math.atan2(m[1][0], m[0][0])]
    parts = [f"{name}: {a / ANGLES[unit]:.7f} {unit}" for name, a in zip("xyz", angles)]
    return rng.choice([f"euler fixed ({', '.join(parts)})",
                       f"euler moving ({', '.join(reversed(parts))})"])


def motion_steps(rng, m, convention, raw):
    """Steps for a rigid motion. `raw` numbers are not allowed in every placement."""
    offset = [row[3] for row in m[:3]]
    if raw and rng.random() < 0.15:
        return [matrix_step(rng, m, 4)]
    turn, steps = g.affine(m), []
    if rng.random() < 0.3:
        name, degrees = rng.choice("xyz"), rng.choice([10, 30, 45, 90, -90])
        steps.append(f"rotate {degrees:.1f} deg about {name}")
        turn = g.in_order(g.rotation(AXES[name], -math.radians(degrees)), turn)
    steps.append(rotation_step(rng, turn) if raw else rotation_step(rng, turn, ["rotate"]))
    if rng.random() < 0.2:
        before = [-row[3] for row in g.inverse(m)[:3]]
        return [translate_step(rng, before, convention)] + steps
    return steps + [translate_step(rng, offset, convention)]


@dataclass
class Link:
    source: int
    target: int
    matrix: list
    steps: list
    placement: bool = False


def alike(a, b):
    """Whether a rotation is all that lies between two conventions."""
    return CONVENTIONS[a][1] == CONVENTIONS[b][1] and (a in LEFT_HANDED) == (b in LEFT_HANDED)


def write_steps(rng, m, a, b, placement):
    if not placement and alike(a, b) and rng.random() < 0.5:
        return motion_steps(rng, m, b, raw=True)
    if placement or a == b or rng.random() < 0.7:
        steps = motion_steps(rng, g.in_order(change(b, a), m), b, raw=a == b or not placement)
        return ["convert"] * (a != b and not placement) + steps
    return motion_steps(rng, g.in_order(m, change(b, a)), a, raw=True) + ["convert"]


class Rig:
    """A chain of frames with a few side branches, and last a loop between the chain's ends."""

    def __init__(self, rng):
        self.digits = rng.randint(3, 6)
        self.length = rng.randint(1, 6)
        palette = rng.sample(list(CONVENTIONS), rng.randint(1, 3))
        self.conventions = [rng.choice(palette) for _ in range(self.length + rng.randint(1, 3))]
        self.declared = list(self.conventions)
        self.poses = [g.in_order(to_world(c), g.random_rotation(rng),
                                 g.translation([rng.uniform(-2, 2) for _ in range(3)]))
                      for c in self.conventions]
        self.links = []
        for frame in range(1, len(self.conventions)):
            ends = [frame, frame - 1 if frame <= self.length else rng.randrange(frame)]
            placement = rng.random() < 0.4
            if not placement:
                rng.shuffle(ends)
            self.add_link(rng, *ends, placement)
        self.truth = self.write_truth()
        source, target = rng.sample([0, self.length], 2)
        unit = CONVENTIONS[self.conventions[source]][1]
        self.poses[source] = g.in_order(
            g.rotation(g.random_direction(rng), rng.uniform(0, 8e-4)),
            g.translation([rng.uniform(-5e-4, 5e-4) / unit for _ in range(3)]), self.poses[source])
        self.add_link(rng, source, target, False)
        self.involved = self.links[:self.length] + self.links[-1:]

    def add_link(self, rng, source, target, placement):
        m = g.in_order(self.poses[source], g.inverse(self.poses[target]))
        steps = write_steps(rng, m, self.conventions[source], self.conventions[target], placement)
        self.links.append(Link(source, target, m, steps, placement))

    def tolerance(self):
        rounding = 10 ** (3 - self.digits)
        return f"within {2 + 15 * rounding:g} mm, {0.1 + 0.3 * rounding:g} deg"

    def write_truth(self):
        """Assertions that every frame has its true convention and place."""
        lines = [f"frame true{i} : {c} in f{i}\nassert true{i} -> f{i} is identity"
                 for i, c in enumerate(self.conventions)]
        lines += [f"assert f{link.source} -> f{link.target} == "
                  f"{{ matrix column_vectors {link.matrix[:3]} }} {self.tolerance()}"
                  for link in self.links]
        return "\n".join(lines) + "\n"

    def write(self):
        lines = [f"frame f0 : {self.declared[0]}"]
        for frame, link in enumerate(self.links, 1):
            block = re.sub(NUMBER, lambda n: f"{float(n[0]):.{self.digits}f}",
                           "{ " + "; ".join(link.steps) + " }")
            if link.placement:
                lines.append(f"frame f{frame} : {self.declared[frame]} in f{link.target} {block}")
                continue
            lines += [f"frame f{frame} : {c}" for c in self.declared[frame:frame + 1]]
            within = self.tolerance() + " " if link is self.links[-1] else ""
            lines.append(f"transform f{link.source} -> f{link.target} {within}{block}")
        return "\n".join(lines) + "\n"
