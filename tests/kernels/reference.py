"""What each step does to a point, from the manual's words and not from the compiler's formulas.

A path is a list of stages, and a point goes through them one by one as (x, y, z, w).
"""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Callable

from conventions import Clip, Image
from precise import (ONE, ZERO, absolute, apply, atan2, cos, cross, dot, identity, inverse,
                     largest_stretch, length, linear_part, plus, product, sin, tidy, times,
                     transpose, unit)


@dataclass
class Stage:
    move: Callable
    # The rest bear only on how much rounding error a kernel may make in building it from params.
    varies: bool = False
    gain: Decimal = ONE  # an angle's own rounding grows with the angle
    reach: Decimal = ZERO  # the size of the lengths that its translation is a sum of
    undoes: "Stage" = None

    @cached_property
    def matrix(self):
        return transpose([self.move(axis) for axis in identity(4)])

    @cached_property
    def terms(self):
        """For each entry, the size of the terms that it may be computed from."""
        sizes = absolute(self.matrix)
        if not self.varies:
            return sizes
        if self.undoes:
            return product(sizes, self.undoes.terms, sizes)
        return [[self.gain * max(row[:3])] * 3 + [self.gain * (row[3] + self.reach)]
                for row in sizes[:3]] + [sizes[3]]


def undo(stages):
    return [Stage(by_matrix(inverse(stage.matrix)), stage.varies, stage.gain, undoes=stage)
            for stage in reversed(stages)]


def walk(stages, point):
    for stage in stages:
        point = stage.move(point)
    return point


def by_matrix(matrix):
    return lambda p: apply(matrix, p)


def linear(move):
    return lambda p: move(p[:3]) + p[3:]


def translate(vector):
    return lambda p: plus(p[:3], times(p[3], vector)) + p[3:]


def chain(*moves):
    stages = [Stage(move) for move in moves]
    return lambda p: walk(stages, p)


def basis(old, new):
    """Takes three independent vectors to three others."""
    amounts = inverse(transpose(old))
    return linear(lambda v: plus(*map(times, apply(amounts, v), new)))


def rotate(angle, axis):
    axis, s, c = unit(axis), sin(angle), cos(angle)
    return linear(lambda v: plus(times(c, v), times(s, cross(axis, v)),
                                 times((1 - c) * dot(axis, v), axis)))


def turn(angle, start, towards):
    return rotate(angle, cross(start, towards))


def euler(moving, axes, angles):
    turned = identity(3)
    moves = []
    for axis, angle in zip(axes, angles):
        moves.append(rotate(angle, turned[axis]))
        if moving:
            turned = [moves[-1](v) for v in turned]
    return chain(*moves)


def rotvec(vector):
    return rotate(length(vector), vector) if any(vector) else chain()


def quaternion(w, *axis):
    return rotate(2 * atan2(length(axis), w), axis) if any(axis) else chain()


def reflect(axis):
    axis = unit(axis)
    return linear(lambda v: plus(v, times(-2 * dot(axis, v), axis)))


def look(space, facing, target, eye, up):
    forward = unit(plus(target, times(-1, eye)))
    right = times(space.hand, unit(cross(forward, up)))
    upright = times(space.hand, cross(right, forward))
    before = [space.vector(word, facing) for word in ("right", "forward", "up")]
    return chain(basis(before, [right, forward, upright]), translate(eye))


def convert(source, target, facing=None):
    if isinstance(source, Clip):
        return lambda p: [p[0], p[1] if source.y_down == target.y_down else -p[1],
                          clip_depth(target, (p[2] - source.near * p[3]) /
                                     (source.far - source.near), p[3]), p[3]]
    ratio = source.unit / target.unit
    if isinstance(source, Image):
        shift = target.first_pixel - source.first_pixel
        return linear(lambda v: times(ratio, [v[0] + shift * v[2], v[1] + shift * v[2], v[2]]))
    return basis(identity(3), [times(ratio, target.vector(word, facing)) for word in source.axes])


def clip_depth(clip, fraction, w):
    """`fraction` is of the way from near to far, times w."""
    return clip.near * w + (clip.far - clip.near) * fraction


def seen_from(space):
    """How far right, up and forward a point is, in the space's unit."""
    vectors = [space.vector(word) for word in ("right", "up", "forward")]
    return lambda p: apply(vectors, p[:3])


def view_volume(space, clip, box, perspective):
    """The box is in metres. In perspective, its sides are where they meet the near plane."""
    left, right, bottom, top, near, far = times(1 / space.unit, box)
    see = seen_from(space)

    def move(p):
        across, up, ahead = see(p)
        if perspective:
            w, across, up = ahead, across * near, up * near
            fraction = (ahead / near - p[3]) / (1 / near - 1 / far)
        else:
            w = p[3]
            fraction = (ahead - near * w) / (far - near)
        x = 2 * (across - left * w) / (right - left) - w
        y = 2 * (up - bottom * w) / (top - bottom) - w
        return [x, -y if clip.y_down else y, clip_depth(clip, fraction, w), w]
    return move


def perspective(space, clip, fovy, aspect, near, far):
    top = near * sin(fovy / 2) / cos(fovy / 2)
    return view_volume(space, clip, [-top * aspect, top * aspect, -top, top, near, far], True)


def pinhole(space, image, fx, fy, cx, cy):
    see = seen_from(space)

    def move(p):
        across, up, depth = times(space.unit / image.unit, see(p))
        return [fx * across + cx * depth, -fy * up + cy * depth, depth, p[3]]
    return move


class Path:
    """Stages, with the matrix that they amount to and how far a kernel's own may be from it."""

    # Epsilons of each stage's terms, carried through the stages before and after it.
    ROUNDINGS = 4
    FOLDING_EPSILON = Decimal(2)**-90

    def __init__(self, stages, epsilon):
        self.stages = stages
        self.matrix = [[tidy(x) for x in row]
                       for row in transpose([walk(stages, axis) for axis in identity(4)])]
        self.varies = any(stage.varies for stage in stages)
        step = self.ROUNDINGS * (epsilon if self.varies else self.FOLDING_EPSILON)
        self.error = [times(step, row) for row in self.carried_terms()]

    def carried_terms(self):
        befores = [identity(4)]
        for stage in self.stages[:-1]:
            befores.append(product(stage.matrix, befores[-1]))
        total, after = [[ZERO] * 4] * 4, identity(4)
        for stage, before in reversed(list(zip(self.stages, befores))):
            total = list(map(plus, total, product(absolute(after), stage.terms, absolute(before))))
            after = product(after, stage.matrix)
        return total

    @cached_property
    def promised_epsilons(self):
        """The manual's 4 + 8 n + 2 A, for an affine path with params."""
        return 4 + sum(8 + 2 * (stage.gain - 1) * stage.varies for stage in self.stages)

    @cached_property
    def promised_reach(self):
        """The manual's R, as a multiple of the input's length plus one of its w."""
        stretch, lengths = ONE, ZERO
        for stage in self.stages:
            own = largest_stretch(linear_part(stage.matrix))
            stretch, lengths = stretch * own, lengths * own + length(stage.move(identity(4)[3])[:3])
        return stretch, lengths

    @cached_property
    def inverse_transpose(self):
        return [[tidy(x) for x in row] for row in transpose(inverse(self.matrix))]

    @cached_property
    def inverse_transpose_error(self):
        sizes = absolute(self.inverse_transpose)
        return product(sizes, transpose(self.error), sizes)

    @cached_property
    def is_permutation(self):
        return not self.varies and self.matrix[3] == identity(4)[3] and all(
            sorted(row[:3]) == [0, 0, 1] and row[3] == 0 for row in absolute(self.matrix[:3]))
