"""A case is all that one seed stands for: a program with one kernel, inputs, and right answers."""

import random
import struct
from decimal import Decimal

from conventions import BUILT_IN_SPACES, Space
from precise import ONE, ZERO, determinant, product, tidy, transpose, unit
from quantities import Meaning
from reference import Path
from rigs import Rig
from steps import Kind
from values import Values

EPSILON = {"f32": Decimal(2)**-23, "f64": Decimal(2)**-52}
SIZE = {"f32": 4, "f64": 8, "u16": 2}
NUMBERS = {"points": 3, "directions": 3, "normals": 3, "tangents": 4, "homogeneous": 4,
           "axials": 3, "planes": 4, "covariances": 9}
SHAPES = {"depth_image": "raster", "matrix": "single", "normal_matrix": "single",
          "pose": "single", "matrices": "batch", "poses": "batch"}
# Seeds take these in turn, so that a short run of seeds has them all.
ROTATION = [*NUMBERS, *SHAPES, "points", "points", "points", "points", "normals"]
MOST_GENERAL = {"points": Kind.PROJECTIVE, "homogeneous": Kind.PROJECTIVE,
                "planes": Kind.PROJECTIVE, "matrix": Kind.PROJECTIVE, "matrices": Kind.PROJECTIVE,
                "axials": Kind.SIMILARITY, "pose": Kind.RIGID, "poses": Kind.RIGID}
POOL = 19  # records that the runner repeats; a prime, so each comes to every lane
RASTER_CORNER, RASTER_LARGE = (35, 2), (1031, 777)  # as in runner/trials.c


def rounded(x, type_):
    return struct.unpack("f", struct.pack("f", float(x)))[0] if type_ == "f32" else float(x)


def exactly(numbers, type_):
    return [Decimal(rounded(x, type_)) for x in numbers]


class Case:
    def __init__(self, seed, large=False):
        self.seed, self.name, self.large = seed, f"k{seed}", large
        self.rng = random.Random(seed)
        self.quantity = ROTATION[seed % len(ROTATION)]
        self.shape = SHAPES.get(self.quantity, "records")
        self.choose_path()
        self.choose_layout()
        self.rounds = [self.make_round() for _ in range(self.round_count())]

    def choose_path(self):
        rng, most = self.rng, MOST_GENERAL.get(self.quantity, Kind.AFFINE)
        self.kind = min(most, rng.choice([*Kind, Kind.AFFINE, Kind.AFFINE]))
        ends = ["space", "space"]
        if self.shape == "raster":
            ends[0] = "image"
        elif most == Kind.PROJECTIVE and rng.random() < 0.4:
            flat = ["clip"] if self.quantity == "planes" else ["clip", "image"]
            ends = rng.sample([rng.choice(flat), rng.choice(["space"] * 4 + flat)], 2)
        if self.quantity in ("pose", "poses") or self.shape == "batch":
            self.kind = max(self.kind, Kind.RIGID)
        self.is_affine = ends == ["space", "space"] and self.kind < Kind.PROJECTIVE
        varies = self.shape == "batch" or (self.kind > Kind.PERMUTATION and rng.random() < 0.4)
        while True:
            self.values = Values(rng, self.name, 0.25 if varies else 0)
            self.rig = Rig(self.values, self.kind, ends)
            if bool(self.values.params) == varies and self.rig.source is not self.rig.target:
                break

    def choose_layout(self):
        rng = self.rng
        self.layout = rng.choice(["packed", "packed", "strided", "strided", "planar"]) \
            if self.shape == "records" else "packed"
        mixes = self.shape == "records" and self.layout != "strided" and rng.random() < 0.25
        self.in_type, self.out_type = rng.sample(["f32", "f64"], 2) if mixes else \
            [rng.choice(["f32", "f32", "f64"])] * 2
        self.type = "f64" if mixes else self.in_type
        self.options = [f"type {self.in_type} to {self.out_type}" if mixes else f"type {self.type}"]
        self.threads = self.shape != "single" and rng.random() < 0.12
        self.streams = self.shape != "single" and self.large
        {"records": self.lay_out_records, "raster": self.lay_out_raster}.get(
            self.shape, self.lay_out_path)()

    def lay_out_packed(self, inputs, outputs):
        self.inputs = [i * SIZE[self.in_type] for i in range(inputs)]
        self.outputs = [i * SIZE[self.out_type] for i in range(outputs)]
        self.in_size, self.out_size = inputs * SIZE[self.in_type], outputs * SIZE[self.out_type]

    def lay_out_records(self):
        self.fields = [self.quantity]
        self.lay_out_packed(NUMBERS[self.quantity], NUMBERS[self.quantity])
        if self.layout == "strided":
            self.lay_out_strided()
            return
        self.options.append(self.quantity)
        if self.layout == "planar":
            self.options.append("layout planar")
            self.inputs = self.outputs = list(range(NUMBERS[self.quantity]))
            self.in_size, self.out_size = SIZE[self.in_type], SIZE[self.out_type]

    def lay_out_strided(self):
        rng, size = self.rng, SIZE[self.type]
        others = ["points", "homogeneous"]
        others += ["normals", "normals", "tangents", "directions"] if self.is_affine else []
        self.fields += rng.choices(others, k=rng.choice([0, 0, 1, 1, 2]))
        rng.shuffle(self.fields)
        grain = rng.choice([size, size, 4, 1])
        end, fields, self.inputs = 0, [], []
        for quantity in self.fields:
            start = end + grain * rng.choice([0, 0, 0, 1, 2, 3])
            end = start + size * NUMBERS[quantity]
            fields.append(f"{quantity} at {start}")
            self.inputs += range(start, end, size)
        stride = end + grain * rng.choice([0, 1, 1, 2, 3, 5, rng.randrange(60)])
        self.outputs, self.in_size, self.out_size = self.inputs, stride, stride
        self.options += rng.sample(fields, len(fields)) + [f"stride {stride}"]

    def lay_out_raster(self):
        self.in_type = self.rng.choice(["u16", "f32"])
        self.options.append(f"depth_image {self.in_type}")
        self.lay_out_packed(1, 3)

    def lay_out_path(self):
        is_pose = self.quantity in ("pose", "poses")
        self.detail = self.rng.choice(["wxyz", "xyzw"] if is_pose else BUILT_IN_SPACES)
        detail = self.detail if is_pose else f"as {self.detail.name}"
        self.options.append(f"{self.quantity} {detail}")
        numbers = sum(len(param.sample()) for param in self.values.params)
        self.lay_out_packed(numbers if self.shape == "batch" else 0, 7 if is_pose else 16)

    def kernels(self):
        """With `threads` comes a twin without, which must give the same bits."""
        return [self.name, self.name + "_alone"] if self.threads else [self.name]

    def program(self):
        path = f"{self.rig.source.name} -> {self.rig.target.name}"
        options = [self.options + ["threads"] * self.threads, self.options]
        kernels = [f"kernel {name} : {path} {{ {'; '.join(these)} }}"
                   for name, these in zip(self.kernels(), options)]
        return "\n".join(self.values.lines + kernels) + "\n"

    def summary(self):
        facts = self.options + ["threads"] * self.threads + ["params"] * bool(self.values.params)
        return ", ".join(facts)

    def round_count(self):
        if not self.values.params or self.shape == "batch":
            return 1
        return 5 if self.shape == "single" else 2

    def sample_params(self):
        given = {param.name: exactly(param.sample(), self.type) for param in self.values.params}
        path = Path(self.rig.stages(given), EPSILON[self.type])
        self.meaning = Meaning(path, EPSILON[self.type], self.rig.source.convention,
                               self.rig.target.convention,
                               path.varies and self.is_affine and not self.values.may_cancel)
        return sum(given.values(), [])

    def reverses_winding(self):
        """None where the header need not say."""
        a, b = self.rig.source.convention, self.rig.target.convention
        if self.values.params or not self.is_affine or not isinstance(a, Space):
            return None
        mirrors = determinant(self.meaning.path.matrix) * a.hand * b.hand < 0
        return mirrors != (a.clockwise != b.clockwise)

    def make_round(self):
        """Numbers for the params, and records: (column, row, inputs, acceptable answers)."""
        if self.shape == "batch":
            records = [(0, 0, self.sample_params(), self.path_answers()) for _ in range(POOL - 8)]
            return [], records + [self.spoil(records[0][2]) for _ in range(2)]
        params = self.sample_params()
        if self.shape == "single":
            return params, [(0, 0, [], self.path_answers())]
        if self.shape == "raster":
            return params, [self.pixel(*place) for place in self.pixel_places()]
        records = [self.record() for _ in range(POOL - 2)]
        records += [self.spoil(records[0][2]) for _ in range(2)]
        return params, self.rng.sample(records, POOL)

    def path_answers(self):
        if self.quantity in ("pose", "poses"):
            return self.meaning.poses(self.detail)
        inverts = self.quantity == "normal_matrix"
        return [(self.meaning.normal_matrix if inverts else self.meaning.matrix)(self.detail)]

    def pixel_places(self):
        width, height = RASTER_LARGE
        places = {(i, j) for i in range(RASTER_CORNER[0]) for j in range(RASTER_CORNER[1])}
        places |= {(self.rng.randrange(width), self.rng.randrange(height)) for _ in range(20)}
        return sorted(places | {(width - 1, height - 1)})

    def pixel(self, column, row):
        if self.values.chance(0.1):
            return column, row, [ZERO], [[(Decimal("nan"), ZERO)] * 3]
        if self.in_type == "f32" and self.values.chance(0.05):
            return column, row, self.spoil([ZERO])[2], []
        depth = Decimal(self.rng.randint(1, 65535) if self.in_type == "u16" else
                        rounded(self.rng.uniform(0.1, 80), "f32"))
        first = self.rig.source.convention.first_pixel
        answer = self.meaning.points([column + first, row + first, depth])
        return column, row, [depth], [answer] if answer else []

    def spoil(self, numbers):
        """A record that may give anything, but must leave its neighbours alone."""
        numbers = list(numbers)
        numbers[self.rng.randrange(len(numbers))] = Decimal(self.rng.choice(["nan", "inf", "-inf"]))
        return 0, 0, numbers, []

    def sample(self, quantity):
        rng = self.rng
        size = Decimal(10)**rng.randint(-3, 4)
        numbers = [size * Decimal(rng.uniform(-1, 1)) * rng.choice([1] * 8 + [0, ONE / 1000])
                   for _ in range(NUMBERS[quantity])]
        if quantity == "normals" and (rng.random() < 0.1 or not any(numbers)):
            return [ZERO] * 3
        if quantity == "normals":
            return unit(numbers)
        if quantity == "tangents":
            return unit(numbers[:3] if any(numbers[:3]) else [ONE] * 3) + [rng.choice([ONE, -ONE])]
        if quantity == "covariances":
            root = [numbers[0:3], numbers[3:6], numbers[6:9]]
            return sum(product(root, transpose(root)), [])
        return numbers

    def record(self):
        inputs = [exactly(self.sample(quantity), self.in_type) for quantity in self.fields]
        answers = [getattr(self.meaning, quantity)(v) for quantity, v in zip(self.fields, inputs)]
        if None in answers:
            return 0, 0, sum(inputs, []), []
        answer = sum(answers, [])
        if self.meaning.path.is_permutation and self.is_affine:
            answer = [(x, ZERO) for x, _ in answer]
        return 0, 0, sum(inputs, []), [answer]

    def limits(self, exact, error):
        """Rounding both ends to the output's type allows for the output's own rounding."""
        return [rounded(tidy(exact) + side * error, self.out_type) for side in (-1, 1)]

    def for_runner(self):
        """As read_case in runner/case.c takes it."""
        def numbers(items):
            return " ".join([str(len(items))] + [float(x).hex() for x in items])
        lines = [f"{self.name} {self.shape} {self.layout} {self.in_type} {self.out_type}",
                 f"{self.type} {self.in_size} {self.out_size} {self.threads:d} {self.streams:d}",
                 numbers(self.inputs), numbers(self.outputs), str(len(self.rounds))]
        for params, records in self.rounds:
            lines += [numbers(params), str(len(records))]
            for column, row, inputs, answers in records:
                limits = [x for answer in answers for part in answer for x in self.limits(*part)]
                lines.append(f"{column} {row} {numbers(inputs)} {numbers(limits)}")
        return "\n".join(lines) + "\n"
