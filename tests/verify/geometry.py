"""Plain 4x4 mathematics for the tests, for column vectors. It shares nothing with the compiler."""

import functools
import math


def identity():
    return [[float(i == j) for j in range(4)] for i in range(4)]


def times(a, b):
    return [[sum(a[i][k] * b[k][j] for k in range(4)) for j in range(4)] for i in range(4)]


def in_order(*matrices):
    """The first acts first."""
    return functools.reduce(lambda done, m: times(m, done), matrices, identity())


def transpose(m):
    return [list(row) for row in zip(*m)]


def inverse(m):
    rows = [list(row) + unit for row, unit in zip(m, identity())]
    for i in range(4):
        pivot = max(range(i, 4), key=lambda r: abs(rows[r][i]))
        rows[i], rows[pivot] = rows[pivot], rows[i]
        rows[i] = [x / rows[i][i] for x in rows[i]]
        for r in set(range(4)) - {i}:
            rows[r] = [x - rows[r][i] * y for x, y in zip(rows[r], rows[i])]
    return [row[4:] for row in rows]


def affine(linear, offset=(0, 0, 0)):
    return [list(linear[i][:3]) + [offset[i]] for i in range(3)] + [[0, 0, 0, 1]]


def translation(offset):
    return affine(identity(), offset)


def scaling(factors):
    return affine([[factors[i] * (i == j) for j in range(3)] for i in range(3)])


def from_quaternion(w, x, y, z):
    s = 2 / (w * w + x * x + y * y + z * z)
    return affine([[1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)],
                   [s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)],
                   [s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)]])


def rotation(axis, angle):
    sine = math.sin(angle / 2) / math.hypot(*axis)
    return from_quaternion(math.cos(angle / 2), *(a * sine for a in axis))


def quaternion_of(m):
    """wxyz. A random rotation is never so near a half turn that this loses what the tests need."""
    w = math.sqrt(1 + m[0][0] + m[1][1] + m[2][2]) / 2
    return [w] + [(m[j][i] - m[i][j]) / (4 * w) for i, j in ((1, 2), (2, 0), (0, 1))]


def random_direction(rng):
    return [rng.gauss(0, 1) for _ in range(3)]


def random_rotation(rng):
    return from_quaternion(rng.gauss(0, 1), *random_direction(rng))
