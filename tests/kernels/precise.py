"""Arithmetic to 60 digits, for the reference. Vectors are lists, and matrices lists of rows."""

import math
from decimal import Decimal, getcontext

getcontext().prec = 60

ZERO, ONE = Decimal(0), Decimal(1)
PI = Decimal("3.14159265358979323846264338327950288419716939937510582097494459")
NOISE = Decimal("1e-45")


def sin(angle):
    angle = angle.remainder_near(2 * PI)
    total = term = angle
    for n in range(2, 72, 2):
        term *= -angle * angle / (n * (n + 1))
        total += term
    return total


def cos(angle):
    return sin(angle + PI / 2)


def atan2(y, x):
    angle = Decimal(math.atan2(y, x))
    s, c = sin(angle), cos(angle)
    rest = (y * c - x * s) / (x * c + y * s)  # the tangent of what a double missed
    return angle + rest - rest**3 / 3


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def cross(a, b):
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def times(factor, v):
    return [factor * x for x in v]


def plus(*vectors):
    return [sum(parts) for parts in zip(*vectors)]


def length(v):
    return dot(v, v).sqrt()


def unit(v):
    return times(1 / length(v), v)


def identity(size):
    return [[Decimal(i == j) for j in range(size)] for i in range(size)]


def transpose(m):
    return [list(row) for row in zip(*m)]


def apply(m, v):
    return [dot(row, v) for row in m]


def product(first, *others):
    for other in others:
        columns = transpose(other)
        first = [apply(columns, row) for row in first]
    return first


def absolute(m):
    return [[abs(x) for x in row] for row in m]


def linear_part(m):
    return [row[:3] for row in m[:3]]


def determinant(m):
    if len(m) == 1:
        return m[0][0]
    return sum((-1)**j * x * determinant([row[:j] + row[j + 1:] for row in m[1:]])
               for j, x in enumerate(m[0]) if x)


def inverse(m):
    size = len(m)
    rows = [row + extra for row, extra in zip(m, identity(size))]
    for i in range(size):
        pivot = max(range(i, size), key=lambda k: abs(rows[k][i]))
        rows[i], rows[pivot] = rows[pivot], rows[i]
        rows[i] = times(1 / rows[i][i], rows[i])
        for k in range(size):
            if k != i:
                rows[k] = plus(rows[k], times(-rows[k][i], rows[i]))
    return [row[size:] for row in rows]


def orthogonal_part(m):
    """The nearest orthogonal matrix, by Newton's iteration."""
    while True:
        mean = [times(ONE / 2, plus(a, b)) for a, b in zip(m, transpose(inverse(m)))]
        if all(abs(x - y) < NOISE for a, b in zip(m, mean) for x, y in zip(a, b)):
            return mean
        m = mean


def largest_stretch(m):
    """To within 1%, and never less: a high power of m'm is all its largest eigenvalue."""
    power = product(transpose(m), m)
    for _ in range(6):
        power = product(power, power)
    root = sum(power[i][i] for i in range(len(m)))
    for _ in range(7):
        root = root.sqrt()
    return root


def tidy(x):
    """Takes off what rounding at 60 digits has added to a whole number."""
    whole = x.to_integral_value()
    return whole if x.is_finite() and abs(x - whole) < NOISE else x
