"""Random steps: the text of each, and the stages that the reference takes it to be."""

from dataclasses import dataclass, replace
from decimal import Decimal
from enum import IntEnum
from typing import Callable

import reference
from conventions import BUILT_IN_SPACES, Space
from precise import ONE, ZERO, identity, length, orthogonal_part, times, transpose
from reference import Stage
from values import LONGEST, RADIANS, Values, as_tuple, combine, constant, plain, plain_tuple


class Kind(IntEnum):
    """The most general map that a path may be."""
    PERMUTATION = 0
    RIGID = 1
    SIMILARITY = 2
    AFFINE = 3
    PROJECTIVE = 4


@dataclass
class Step:
    text: str
    stages: Callable  # of the params' numbers
    turns: bool = False  # about the frame's own axes, so it comes before the earlier steps


@dataclass
class Setting:
    """Where a step stands."""
    values: Values
    space: Space
    kind: Kind
    facing: str = None
    has_forward: bool = False  # it is placing a frame that can yaw, pitch, roll and look
    takes_raw_numbers: bool = True


def stages_of(steps, given):
    stages = []
    for step in steps:
        stages = step.stages(given) + stages if step.turns else stages + step.stages(given)
    return stages


def block(steps):
    return "{ " + "; ".join(step.text for step in steps if step.text) + " }"


def make_step(pattern, make_move, *parts, angles=(), reach=ZERO):
    move = combine(pattern, make_move, *parts)

    def stages(given):
        gain = ONE + sum(abs(angle.worth(given)) for angle in angles)
        return [Stage(move.worth(given), move.varies, gain, reach)]
    return Step(move.text, stages)


def word(at):
    vectors = {name: at.space.vector(name, at.facing) for name in at.space.words(at.facing)}
    return constant(*at.values.rng.choice([*vectors.items(), *zip("xyz", identity(3))]))


def axis(at):
    if at.kind > Kind.PERMUTATION and at.values.chance(0.5):
        return at.values.direction()
    return combine("-{}", lambda v: times(-1, v), word(at)) if at.values.chance(0.3) else word(at)


def angle(at):
    return at.values.quarter_turns() if at.kind == Kind.PERMUTATION else at.values.angle()


def translate(at):
    def by(metres):
        return reference.translate(times(1 / at.space.unit, metres))

    def along(distance, direction):
        return by(times(distance / length(direction), direction))
    reach = LONGEST / at.space.unit
    if at.values.chance(0.5):
        return make_step("translate {}", by, at.values.point(), reach=reach)
    if at.values.chance(0.5):
        return make_step("translate {} {}", along, at.values.distance(), word(at), reach=reach)
    return make_step("translate {} along {}", along, at.values.distance(), axis(at), reach=reach)


def rotate(at):
    if at.values.wants_param() and at.values.chance(0.3):
        return make_step("rotate {} about {}", reference.rotate, at.values.huge_angle(), word(at))
    amount = angle(at)
    return make_step("rotate {} about {}", reference.rotate, amount, axis(at), angles=[amount])


def rotate_through(at):
    def move(amount, direction, metres):
        centre = times(1 / at.space.unit, metres)
        return reference.chain(reference.translate(times(-1, centre)),
                               reference.rotate(amount, direction), reference.translate(centre))
    amount = angle(at)
    return make_step("rotate {} about {} through {}", move, amount, axis(at), at.values.point(),
                     angles=[amount], reach=LONGEST / at.space.unit)


def turn(at):
    name, start, towards = at.values.rng.choice([
        ("yaw left", "forward", "left"), ("yaw right", "forward", "right"),
        ("pitch up", "forward", "up"), ("pitch down", "forward", "down"),
        ("roll left", "left", "down"), ("roll right", "right", "down")])
    plane = [at.space.vector(side, at.facing) for side in (start, towards)]
    amount = angle(at)
    step = make_step(name + " {}", lambda a: reference.turn(a, *plane), amount, angles=[amount])
    return replace(step, turns=True)


def euler(at):
    rng = at.values.rng
    axes = rng.sample(range(3), 3)
    axes[2] = rng.choice([axes[0], axes[2]])
    mode = rng.choice(["fixed", "moving"])
    angles = [angle(at) for _ in axes]
    return make_step(f"euler {mode} (" + ", ".join("xyz"[i] + ": {}" for i in axes) + ")",
                     lambda *a: reference.euler(mode == "moving", axes, a), *angles, angles=angles)


def quaternion(at):
    values = at.values
    order = values.rng.choice(["wxyz", "xyzw"])

    def sample():
        parts = dict(zip("wxyz", times(values.between(0.995, 1.005), values.unit_quaternion())))
        return [round(parts[name], 7) for name in order]

    def move(parts):
        return reference.quaternion(*(parts[order.index(name)] for name in "wxyz"))
    if values.wants_param():
        return make_step("quaternion {}", move, values.param(f"quaternion {order}", sample, list))
    return make_step(f"quaternion {order} {{}}", move, plain_tuple(sample()))


def rotvec(at):
    values = at.values

    def sample():
        return times(values.rng.choice([1, 1, 1, 0, Decimal("1e-6")]), values.several(3, -2, 2))
    vector = values.param("vector rad", sample, list) if values.wants_param() else combine(
        "{} rad", list, plain_tuple(sample()))
    return make_step("rotvec {}", reference.rotvec, vector, angles=[combine("{}", length, vector)])


def reflect(at):
    return make_step("reflect {}", reference.reflect, axis(at))


def stretch(factors, axes):
    return reference.basis(axes, list(map(times, factors, axes)))


def scale_by(factor):
    return make_step("scale {}", lambda s: stretch([s] * 3, identity(3)), factor)


def scale(at):
    return scale_by(at.values.signed_factor())


def scale_each(at):
    factors = as_tuple([at.values.signed_factor() for _ in range(3)])
    if at.values.chance(0.5):
        return make_step("scale {}", lambda s: stretch(s, identity(3)), factors)
    return make_step("scale {} along {}, {}, {}", lambda s, *axes: stretch(s, axes), factors,
                     *map(plain_tuple, at.values.invertible_matrix()))


def basis(at):
    return make_step("basis {}, {}, {}", lambda *axes: reference.basis(identity(3), axes),
                     *map(plain_tuple, at.values.invertible_matrix()))


def affine(linear, translation):
    return [row + [t] for row, t in zip(linear, translation)] + identity(4)[3:]


def written_matrix(at, prefix, written, meant, rows=4, columns=4):
    shown = [row[:columns] for row in written[:rows]]
    notation = at.values.rng.choice(["column_vectors", "row_vectors"])
    shown = transpose(shown) if notation == "row_vectors" else shown
    text = ", ".join("[" + ", ".join(f"{x:f}" for x in row) + "]" for row in shown)
    return make_step(f"{prefix}matrix {notation} [{text}]", lambda: reference.by_matrix(meant))


def matrix(at):
    values = at.values
    rigid = at.kind < Kind.AFFINE or values.chance(0.2)
    make_linear = values.rotation_matrix if rigid else values.invertible_matrix
    if values.wants_param():
        notation = values.rng.choice(BUILT_IN_SPACES)
        places = notation.stored([[(i, j) for j in range(4)] for i in range(4)])
        param = values.param(
            f"{'rigid' if rigid else 'affine'} matrix as {notation.name}",
            lambda: notation.stored(affine(make_linear(), values.several(3, -5, 5))),
            lambda numbers: [[numbers[places.index((i, j))] for j in range(4)] for i in range(4)])
        return make_step("matrix {}", reference.by_matrix, param)
    rows, columns = values.rng.choice([(3, 3), (3, 4), (4, 4)])
    linear = [[round(x, 5) for x in row] for row in make_linear()]
    translation = values.several(3, -5, 5) if columns == 4 else [ZERO] * 3
    meant = affine(orthogonal_part(linear) if rigid else linear, translation)
    return written_matrix(at, "rigid " if rigid else "", affine(linear, translation), meant, rows,
                          columns)


def projective_matrix(at):
    entries = affine(at.values.invertible_matrix(), at.values.several(3, -1, 1))
    entries[3] = at.values.several(3, -0.05, 0.05) + [at.values.between(1, 2)]
    return written_matrix(at, "projective ", entries, entries)


def look(at):
    """From somewhere near the origin to somewhere ahead, so never along `up`."""
    values = at.values
    ahead = at.space.vector("forward", at.facing)
    target = as_tuple([values.length(12 * x - 2, 12 * x + 2) for x in ahead])
    eye = as_tuple([values.length(-2, 2) for _ in range(3)])
    up = values.rng.choice([None, "up", "down", "left"])

    def move(*points):
        return reference.look(at.space, at.facing, *(times(1 / at.space.unit, p) for p in points),
                              at.space.vector(up or "up", at.facing))
    return make_step("look at {} from {}" + (f" up {up}" if up else ""), move, target, eye)


def inverse(at):
    steps = random_steps(at, 1, 2)
    return [Step("inverse " + block(steps), lambda given: reference.undo(stages_of(steps, given)))]


def use(at):
    steps = random_steps(at, 1, 2)
    name = at.values.name("steps")
    at.values.lines.append(f"steps {name} {block(steps)}")
    return [replace(steps[0], text=f"use {name}")] + [replace(step, text="") for step in steps[1:]]


# Each step, the least general kind of path that has room for it, and what else it needs.
STEPS = [
    (rotate, Kind.PERMUTATION, None), (turn, Kind.PERMUTATION, "has_forward"),
    (euler, Kind.PERMUTATION, "takes_raw_numbers"), (reflect, Kind.PERMUTATION, None),
    (translate, Kind.RIGID, None), (translate, Kind.RIGID, None),
    (rotate_through, Kind.RIGID, None), (quaternion, Kind.RIGID, "takes_raw_numbers"),
    (rotvec, Kind.RIGID, "takes_raw_numbers"), (matrix, Kind.RIGID, "takes_raw_numbers"),
    (scale, Kind.SIMILARITY, None), (scale_each, Kind.AFFINE, None),
    (scale_each, Kind.AFFINE, None), (basis, Kind.AFFINE, "takes_raw_numbers"),
    (matrix, Kind.AFFINE, "takes_raw_numbers"),
    (projective_matrix, Kind.PROJECTIVE, "takes_raw_numbers"),
]


def random_steps(at, least, most):
    rng = at.values.rng
    makers = [make for make, kind, need in STEPS
              if kind <= at.kind and (not need or getattr(at, need))
              and not (make is reflect and at.kind == Kind.RIGID)]
    steps = []
    for _ in range(rng.randint(least, most)):
        nests = rng.random() < 0.15
        steps += rng.choice([inverse, use])(at) if nests else [rng.choice(makers)(at)]
    return steps


def perspective(values, space, clip):
    far = constant("infinity", Decimal("inf")) if values.chance(0.3) else values.length(20, 500)
    fovy = values.measure(0.4, 2, *values.rng.choice(list(RADIANS.items())))
    return make_step("perspective (fovy: {}, aspect: {}, near: {}, far: {})",
                     lambda *a: reference.perspective(space, clip, *a), fovy, values.factor(),
                     values.length(0.1, 1), far)


def box(values, space, clip):
    name = values.rng.choice(["frustum", "orthographic"])
    ranges = [(-2, -0.2), (0.2, 2), (-2, -0.2), (0.2, 2), (0.1, 1), (20, 500)]
    sides = [values.length(*limits) for limits in ranges]
    return make_step(name + " (left: {}, right: {}, bottom: {}, top: {}, near: {}, far: {})",
                     lambda *a: reference.view_volume(space, clip, a, name == "frustum"), *sides,
                     reach=ONE if name == "orthographic" else ZERO)


def pinhole(values, space, image):
    return make_step("pinhole (fx: {}, fy: {}, cx: {}, cy: {})",
                     lambda *a: reference.pinhole(space, image, *a),
                     *(values.measure(200, 900) for _ in range(4)))


def resize(values):
    """For clip space, or an image."""
    factors = as_tuple([values.factor(), values.factor(), plain(ONE)])
    return make_step("scale {}", lambda s: stretch(s, identity(3)), factors)


def convert(source, target, facing=None):
    return make_step("convert" + (f" facing {facing}" if facing else ""),
                     lambda: reference.convert(source, target, facing))
