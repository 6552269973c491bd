"""Random values as a file spells them, with what they are worth in metres and radians."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Callable

import reference
from conventions import METRES
from precise import PI, atan2, cos, identity, plus, sin, times, transpose, unit

RADIANS = {"rad": Decimal(1), "deg": PI / 180}
LONGEST = Decimal(20)  # metres; no length here, nor any term of one, is longer


@dataclass
class Value:
    text: str
    worth: Callable  # of the params' numbers, by name
    varies: bool = False

    def __format__(self, _):
        return self.text


@dataclass
class Param:
    name: str
    type: str
    sample: Callable  # gives its numbers, as a caller would pass them


def constant(text, worth):
    return Value(text, lambda _: worth)


def combine(pattern, work, *parts):
    return Value(pattern.format(*parts), lambda given: work(*(part.worth(given) for part in parts)),
                 any(part.varies for part in parts))


def as_tuple(parts):
    return combine("(" + ", ".join(["{}"] * len(parts)) + ")", lambda *worths: list(worths), *parts)


def plain(number):
    return constant(f"{number:f}", number)


def plain_tuple(numbers):
    return as_tuple([plain(number) for number in numbers])


class Values:
    """Makes values for one program, and keeps the declarations that they need."""

    def __init__(self, rng, prefix, param_rate):
        self.rng, self.prefix, self.param_rate = rng, prefix, param_rate
        self.lines, self.params, self.name_count = [], [], 0
        self.angle_params = []
        self.may_cancel = False  # some length is a difference, which the manual's bound leaves out

    def name(self, kind):
        self.name_count += 1
        return f"{self.prefix}_{kind}{self.name_count}"

    def chance(self, probability):
        return self.rng.random() < probability

    def wants_param(self):
        return self.chance(self.param_rate)

    def between(self, low, high, digits=4):
        return Decimal(f"{self.rng.uniform(float(low), float(high)):.{digits}g}")

    def several(self, count, low, high):
        return [self.between(low, high) for _ in range(count)]

    def param(self, type_, sample, read):
        name = self.name("p")
        if self.chance(0.2):  # one that no path uses must stay out of the struct
            self.lines.append(f"param {name}_unused : number")
        self.lines.append(f"param {name} : {type_}")
        self.params.append(Param(name, type_, sample))
        return Value(name, lambda given: read(given[name]), True)

    def perhaps_named(self, value):
        if not self.chance(0.1):
            return value
        name = self.name("c")
        self.lines.append(f"const {name} = {value}")
        return Value(name, value.worth)

    def measure(self, low, high, unit_name="number", size=1):
        """Something between `low` and `high`, written in a unit of that size."""
        low, high = Decimal(low) / size, Decimal(high) / size
        if self.wants_param():
            return self.param(unit_name, lambda: [self.between(low, high, 17)],
                              lambda numbers: numbers[0] * size)
        number = self.between(low, high)
        text = f"{number:f}" if unit_name == "number" else f"{number:f} {unit_name}"
        return self.perhaps_named(constant(text, number * size))

    def factor(self):
        """A positive number near 1."""
        number = self.measure(0.5, 2)
        return self.rng.choice([
            number, number, number, number,
            combine("sqrt({})", Decimal.sqrt, number),
            combine("(1 / {})", lambda x: 1 / x, number),
            combine("({0} * {0} / 4 + 0.5)", lambda x: x * x / 4 + Decimal("0.5"), number),
            combine("(1.5 - sin({} rad))", lambda x: Decimal("1.5") - sin(x), number),
            combine("(1 + tan({} rad / 4))", lambda x: 1 + sin(x / 4) / cos(x / 4), number),
        ])

    def signed_factor(self):
        factor = self.factor()
        if self.chance(0.7):
            return factor
        if self.wants_param():  # so only the kernel can know the determinant's sign
            sign = self.param("number", lambda: [Decimal(self.rng.choice([1, -1]))], sum)
            return combine("({} * {})", lambda a, b: a * b, sign, factor)
        return combine("-{}", lambda x: -x, factor)

    def length(self, low=-5, high=5):
        return self.measure(low, high, *self.rng.choice(list(METRES.items())))

    def distance(self):
        form = self.rng.randrange(8)
        self.may_cancel |= form < 2
        if form == 0:
            return combine("({} - {})", lambda a, b: a - b, self.length(), self.length())
        if form == 1:
            return combine("({} * cos({}))", lambda a, b: a * cos(b), self.length(), self.angle())
        return self.length()

    def quarter_turns(self):
        count = self.rng.choice([-3, -2, -1, 1, 2, 3, 4])
        return constant(self.rng.choice([f"{90 * count} deg", f"({count} * pi / 2) rad"]),
                        count * PI / 2)

    def angle_param(self):
        if self.angle_params and self.chance(0.2):
            return self.rng.choice(self.angle_params)
        unit_name, size = self.rng.choice(list(RADIANS.items()))

        def sample():
            quarter_turns = self.rng.randrange(-4, 5) * PI / 2
            return [(quarter_turns if self.chance(0.3) else self.between(-7, 7, 17)) / size]
        self.angle_params.append(self.param(unit_name, sample, lambda numbers: numbers[0] * size))
        return self.angle_params[-1]

    def huge_angle(self):
        def sample():
            return [self.between(-1, 1, 17) * 10**self.rng.choice([1, 1, 2, 3, 4, 5, 6, 9, 15])]
        return self.param("rad", sample, sum)

    def angle(self):
        form = self.rng.randrange(16)
        if form == 0:
            return combine("({} - {} / 2)", lambda a, b: a - b / 2, self.angle(), self.angle())
        if form == 1:
            return combine("atan2({}, {})", atan2, self.length(1, 5), self.length())
        if form == 2:
            return combine("asin({})", lambda x: atan2(x, (1 - x * x).sqrt()),
                           self.measure(-0.8, 0.8))
        if form == 3:
            return combine("acos({})", lambda x: atan2((1 - x * x).sqrt(), x),
                           self.measure(-0.8, 0.8))
        if self.wants_param():
            return self.angle_param()
        if form < 7:
            return self.quarter_turns()
        return self.measure(-4, 4, *self.rng.choice(list(RADIANS.items())))

    def point(self):
        unit_name, size = self.rng.choice(list(METRES.items()))

        def sample():
            return self.several(3, -5 / size, 5 / size)
        if self.wants_param():
            return self.param(f"vector {unit_name}", sample, lambda numbers: times(size, numbers))
        if self.chance(0.5):
            return combine("{} " + unit_name, lambda v: times(size, v), plain_tuple(sample()))
        return as_tuple([self.distance(), constant("0", Decimal(0)), self.distance()])

    def direction(self):
        """Three numbers that are not all small."""
        def sample():
            return self.rng.sample([self.between(1, 3), *self.several(2, -3, 3)], 3)
        if self.wants_param():
            return self.param("vector number", sample, list)
        return plain_tuple(sample())

    def unit_quaternion(self):
        if self.chance(0.2):  # a half turn, or very nearly
            return unit([self.rng.choice([0, Decimal("1e-5")]), *self.several(3, -1, 1)])
        return unit(self.several(4, -1, 1))

    def rotation_matrix(self):
        move = reference.quaternion(*self.unit_quaternion())
        return transpose([move(axis)[:3] for axis in identity(4)[:3]])

    def invertible_matrix(self):
        """Far from singular, of either hand, and often with zeros."""
        rows = [times(self.rng.choice([1, -1]) * self.between(1, 2), axis) for axis in identity(3)]
        density = self.rng.choice([0.2, 0.5, 1])
        return [plus(row, [x if self.chance(density) else 0 for x in self.several(3, -0.3, 0.3)])
                for row in self.rng.sample(rows, 3)]
