"""What a kernel must give for each quantity, and how far off it may be.

An answer is a list of (exact value, allowed error), or None where the record is too near a
division by zero for any bound to hold. The output's own rounding is allowed for later.
"""

from decimal import Decimal

from conventions import Image
from precise import (ONE, ZERO, absolute, apply, cross, determinant, dot, identity, length,
                     linear_part, orthogonal_part, plus, product, tidy, times, transpose)
from reference import walk


class Meaning:
    """Of a path, for a kernel that computes with this epsilon."""

    def __init__(self, path, epsilon, source, target, has_promise):
        """`has_promise`: the manual's bound for params applies, beside the path's own."""
        self.path, self.has_promise = path, has_promise
        self.epsilon = epsilon
        self.from_image, self.to_image = isinstance(source, Image), isinstance(target, Image)
        self.sign = ONE.copy_sign(determinant(path.matrix))

    def errors(self, matrix, matrix_error, v):
        """Of the product with v: 4 epsilons of its terms, and what the matrix itself is off by."""
        sizes = [abs(x) for x in v]
        return plus(times(4 * self.epsilon, apply(absolute(matrix), sizes)),
                    apply(matrix_error, sizes))

    def homogeneous(self, v):
        errors = self.errors(self.path.matrix, self.path.error, v)
        if self.has_promise:
            reach = dot(self.path.promised_reach, [length(v[:3]), abs(v[3])])
            errors[:3] = [self.within_promise(error, reach) for error in errors[:3]]
        return list(zip(walk(self.path.stages, v), errors))

    def within_promise(self, error, reach):
        return min(error, self.path.promised_epsilons * self.epsilon * reach)

    def divide(self, top, bottom):
        (x, x_error), (w, w_error) = top, bottom
        if w_error >= abs(tidy(w)) / 100:
            return None
        return x / w, (x_error + abs(x / w) * w_error) / (abs(w) - w_error) + \
            abs(x / w) * 4 * self.epsilon

    def points(self, v):
        x, y, z, w = self.homogeneous(
            [v[0] * v[2], v[1] * v[2], v[2], ONE] if self.from_image else v + [ONE])
        affine = self.path.matrix[3] == identity(4)[3]
        answer = [part if affine else self.divide(part, w) for part in (x, y, z)]
        if self.to_image:
            answer[:2] = self.divide(x, z), self.divide(y, z)
        return None if None in answer else answer

    def directions(self, v):
        return self.homogeneous(v + [ZERO])[:3]

    def renormalise(self, parts, given):
        """The input is of unit length only to its own precision, which a kernel may pass on."""
        if not any(given) or self.path.is_permutation:
            return parts
        size = length([x for x, _ in parts])
        size_error = length([error for _, error in parts]) + size * abs(length(given) - 1)
        answer = [self.divide(part, (size, size_error)) for part in parts]
        return None if None in answer else answer

    def normals(self, v):
        """A normal stays square to its surface, and on the same side of it."""
        axes = [walk(self.path.stages, axis)[:3] for axis in identity(4)[:3]]
        areas = [cross(axes[(i + 1) % 3], axes[(i + 2) % 3]) for i in range(3)]
        moved = times(1 / determinant(axes), plus(*map(times, v, areas)))
        return self.renormalise(list(zip(moved, self.plane_errors(v + [ZERO]))), v)

    def tangents(self, v):
        direction = self.renormalise(self.directions(v[:3]), v[:3])
        return direction and direction + [(self.sign * v[3], ZERO)]

    def axials(self, v):
        linear = linear_part(self.path.matrix)
        turn = [times(self.sign, row) for row in orthogonal_part(linear)]
        scale = length(linear[0])
        error = max(max(row) for row in linear_part(self.path.error)) * 2 / scale
        return list(zip(apply(turn, v), self.errors(turn, [[error] * 3] * 3, v)))

    def plane_errors(self, v):
        return self.errors(self.path.inverse_transpose, self.path.inverse_transpose_error, v)

    def planes(self, v):
        return list(zip(apply(self.path.inverse_transpose, v), self.plane_errors(v)))

    def covariances(self, v):
        """Two products, each with the error of an affine kernel."""
        c, linear = [v[0:3], v[3:6], v[6:9]], linear_part(self.path.matrix)
        sizes = absolute(linear)
        slack = [plus(times(4 * self.epsilon, a), b) for a, b in zip(sizes, self.path.error)]
        half = product(slack, absolute(c), transpose(sizes))
        return list(zip(sum(product(linear, c, transpose(linear)), []),
                        sum(map(plus, half, transpose(half)), [])))

    def matrix(self, notation):
        return list(zip(notation.stored(self.path.matrix), notation.stored(self.path.error)))

    def normal_matrix(self, notation):
        return list(zip(notation.stored(self.path.inverse_transpose),
                        notation.stored(self.path.inverse_transpose_error)))

    def poses(self, order):
        """One answer, or two where w is too near 0 to tell its sign."""
        m = self.path.matrix
        # Each row is the quaternion times four times one of its own parts.
        rows = [[1 + m[0][0] + m[1][1] + m[2][2], m[2][1] - m[1][2], m[0][2] - m[2][0],
                 m[1][0] - m[0][1]]]
        for i in range(3):
            rows.append([rows[0][i + 1]] + [m[i][j] + m[j][i] + (2 - rows[0][0]) * (i == j)
                                            for j in range(3)])
        best = max(rows, key=length)
        parts = dict(zip("wxyz", times(ONE.copy_sign(best[0]) / length(best), best)))
        error = 2 * max(max(row) for row in linear_part(self.path.error))
        error += self.epsilon * (4 if self.path.varies else Decimal("0.5"))
        error = self.within_promise(error, ONE) if self.has_promise else error
        translation = [(m[i][3], self.path.error[i][3]) for i in range(3)]
        return [translation + [(sign * parts[name], error) for name in order]
                for sign in ([1, -1] if parts["w"] < error else [1])]
