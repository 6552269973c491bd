"""Kernels in many layouts, as .xf text and as the C table that case.h describes."""

import random
from dataclasses import dataclass

FRAMES = """
param turn : rad
param nod : rad
param shift : vector m
param attitude : quaternion wxyz
param model : affine matrix as opengl
param view : affine matrix as opengl

frame world   : ros
frame dense   : ros in world {
  scale (1.5, 0.75, 2); rotate 37 deg about (1, 2, 3); translate (4, 2, 1) m
}
frame linear  : ros in world { rotate 37 deg about (1, 2, 3) }
frame sparse  : ros in world { rotate 30 deg about z; translate 2 m up }
frame sheared : ros in world { basis (1, 0, -1), (0.5, 1, 0.25), (0, 0, 1) }
frame swapped : unity in world
frame moving  : ros in world { rotate turn about z; rotate nod about y; translate shift }
frame flying  : ros in moving { quaternion attitude; rotate atan2(turn, nod) about x }
frame posed   : ros in world { matrix model; matrix view; rotate turn about z }
frame camera  : opencv in world { pitch down 10 deg; translate 9 m back }
frame image   : opencv_image
transform camera -> image { pinhole (fx: 7, fy: 7, cx: 6, cy: 3) }
"""

AFFINE = ["dense", "linear", "sparse", "sheared", "swapped", "moving"]
NUMBERS = {"points": 3, "directions": 3, "normals": 3, "tangents": 4, "homogeneous": 4,
           "planes": 4, "covariances": 9, "matrices as opengl": 16, "poses wxyz": 7}
OF_RECORDS = ["points"] * 3 + list(NUMBERS)[1:7]
PARAM_NUMBERS = {"moving": 5, "flying": 9, "posed": 33}
TYPES = {(4, 4): "f32", (8, 8): "f64", (4, 8): "f32 to f64", (8, 4): "f64 to f32"}


@dataclass
class Case:
    source: str
    quantity: str = "points"
    elements: tuple = (4, 4)
    target: str = "world"
    planar: bool = False
    stride: int = 0
    fields: tuple = ()  # (quantity, offset), with a stride
    streams: bool = False

    def declaration(self, name):
        parts = [f"{quantity} at {offset}" for quantity, offset in self.fields] or [self.quantity]
        parts += [f"stride {self.stride}"] * bool(self.stride) + ["layout planar"] * self.planar
        parts += ["type " + TYPES[self.elements[1:] * 2 if self.raster else self.elements]]
        return f"kernel {name} : {self.source} -> {self.target} {{ {'; '.join(parts)} }}\n"

    @property
    def raster(self):
        return self.quantity.startswith("depth_image")

    @property
    def batch(self):
        return self.quantity.startswith(("matrices", "poses"))

    def arguments(self):
        if self.batch:
            return "in[0], out[0], count"
        params = "params, " if self.source in PARAM_NUMBERS else ""
        if self.raster:
            return params + "in[0], out[0], count, 1, 0"
        if self.planar:
            return params + "(const void *)in, (const void *)out, count"
        return params + "in[0], out[0], count"

    def runners(self, name):
        scalar = f"xfold_scalar_{name}({self.arguments()}{', 0' * self.raster})"
        return f"RUN(run_{name}, {name}({self.arguments()}))\nRUN(scalar_{name}, {scalar})\n"

    def row(self, name):
        numbers = 3 if self.raster else NUMBERS[self.quantity]
        counts = [1, 1] if self.planar else [numbers, numbers]
        if self.raster or self.batch:
            counts[0] = PARAM_NUMBERS.get(self.source, 1)
        sides = ", ".join(f"{{{self.stride or count * element}, {element}}}"
                          for count, element in zip(counts, self.elements))
        fields = ", ".join(f"{{{offset}, {NUMBERS[quantity]}}}" for quantity, offset in self.fields)
        return (f'{{"{self.declaration(name).strip()}", run_{name}, scalar_{name}, {sides}, '
                f"{numbers if self.planar else 1}, {{{fields or '{0, 0}'}}}, "
                f"{self.raster:d}, {self.streams:d}}},\n")


CHOSEN = [
    Case("dense", streams=True),
    Case("swapped"),
    Case("dense", "normals"),
    Case("dense", "normals", (8, 8)),
    Case("dense", target="image"),
    Case("sparse", elements=(8, 4)),
    Case("sheared", "directions", (4, 8)),
    Case("moving", planar=True),
    Case("moving", stride=16, fields=[("points", 0)]),
    Case("dense", target="image", stride=16, fields=[("points", 4)]),
    Case("dense", stride=32, fields=[("points", 0), ("normals", 12)], streams=True),
    Case("dense", stride=27, fields=[("normals", 1), ("points", 14)]),
    Case("image", "depth_image u16", (2, 4)),
    Case("image", "depth_image u16", (2, 8)),
    Case("flying", "poses wxyz", (8, 8)),
    Case("moving", "matrices as opengl"),
    Case("posed", "matrices as opengl", (8, 8)),
]


def random_strided(chance):
    element = chance.choice([4, 4, 8])
    grain = chance.choice([element, element, element, 1])
    fields, end = [], 0
    for _ in range(chance.choice([1, 1, 2, 3])):
        end += grain * chance.choice([0, 0, 1, 2, 5])
        fields.append((chance.choice(OF_RECORDS), end))
        end += element * NUMBERS[fields[-1][0]]
    chance.shuffle(fields)
    stride = end + grain * chance.choice([0, 1, 1, 2, 3, 7, 70])
    return Case(chance.choice(AFFINE), elements=(element, element), stride=stride, fields=fields)


def random_case(chance):
    elements = chance.choice(list(TYPES))
    kind = chance.randrange(10)
    if kind < 6:
        return random_strided(chance)
    if kind < 9:
        return Case(chance.choice(AFFINE), chance.choice(OF_RECORDS), elements, planar=kind == 8)
    return Case(chance.choice(["moving", "flying"]),
                chance.choice(["matrices as opengl", "poses wxyz"]), (max(elements), elements[1]))


def random_cases(seed, count):
    chance = random.Random(seed)
    return [random_case(chance) for _ in range(count)]


def program(cases):
    return FRAMES + "".join(case.declaration(f"k{i}") for i, case in enumerate(cases))


def table(cases, source_name):
    """It includes the kernels' source, to reach their scalar bodies."""
    return (f'#include "{source_name}"\n#include "case.h"\n'
            "#define RUN(name, call) static void name(const void *params, void *const *in, "
            "void *const *out, size_t count) { (void)params; call; }\n"
            + "".join(case.runners(f"k{i}") for i, case in enumerate(cases))
            + "const Case cases[] = {\n"
            + "".join(case.row(f"k{i}") for i, case in enumerate(cases))
            + f"}};\nconst size_t case_count = {len(cases)};\n")
