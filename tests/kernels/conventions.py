"""Conventions as the manual defines them, and random ones."""

from dataclasses import dataclass
from decimal import Decimal

from precise import ONE, ZERO, cross, determinant, dot, identity, times

METRES = {name: Decimal(size) for name, size in [
    ("nm", "1e-9"), ("um", "1e-6"), ("mm", "0.001"), ("cm", "0.01"), ("m", "1"), ("km", "1000"),
    ("inch", "0.0254"), ("ft", "0.3048")]}
UNITS = {"m": ONE, "mm": METRES["mm"], "cm": METRES["cm"], "ft": METRES["ft"],
         "inch": METRES["inch"], "0.25 mm": METRES["mm"] / 4}

# Each family of words is a right-handed basis, with a word for each end of each axis.
BODY = [("right", "left"), ("forward", "back"), ("up", "down")]
COMPASS = [("east", "west"), ("north", "south"), ("up", "down")]
HEADINGS = ["north", "east", "south", "west"]


def word_vectors(family):
    return {word: times(sign, axis) for words, axis in zip(family, identity(3))
            for word, sign in zip(words, (1, -1))}


@dataclass
class Space:
    name: str
    axes: list
    unit_name: str
    row_vectors: bool
    column_major: bool
    clockwise: bool

    @property
    def unit(self):
        return UNITS[self.unit_name]

    @property
    def compass(self):
        return any(word in HEADINGS for word in self.axes)

    @property
    def hand(self):
        """1 if it is right-handed, and -1 if it is left-handed."""
        return determinant([self.words()[word] for word in self.axes])

    def words(self, facing=None):
        """The words that have a meaning here, each with its vector in a basis that they share."""
        if not facing:
            return word_vectors(COMPASS if self.compass else BODY)
        words = word_vectors(COMPASS)
        forward = words[facing]
        right = cross(forward, words["up"])
        return dict(words, forward=forward, back=times(-1, forward), right=right,
                    left=times(-1, right))

    def vector(self, word, facing=None):
        words = self.words(facing)
        return [dot(words[word], words[axis]) for axis in self.axes]

    def stored(self, matrix):
        """The 16 numbers of a matrix for column vectors, as this convention keeps them."""
        flipped = self.row_vectors != self.column_major
        return [matrix[j][i] if flipped else matrix[i][j] for i in range(4) for j in range(4)]


@dataclass
class Clip:
    name: str
    y_down: bool
    near: Decimal
    far: Decimal


@dataclass
class Image:
    name: str
    first_pixel: Decimal
    unit_name: str

    @property
    def unit(self):
        return UNITS[self.unit_name]


BUILT_IN_SPACES = [
    Space("ros", ["forward", "left", "up"], "m", False, False, False),
    Space("opencv", ["right", "down", "forward"], "m", False, False, False),
    Space("opengl", ["right", "up", "back"], "m", False, True, False),
    Space("direct3d", ["right", "up", "forward"], "m", True, False, True),
    Space("unity", ["right", "up", "forward"], "m", False, True, True),
    Space("dicom", ["left", "back", "up"], "mm", False, False, False),
    Space("enu", ["east", "north", "up"], "m", False, False, False),
    Space("ned", ["north", "east", "down"], "m", False, False, False),
]
BUILT_IN_CLIPS = [Clip("opengl_clip", False, -ONE, ONE), Clip("direct3d_clip", False, ZERO, ONE),
                  Clip("vulkan_clip", True, ZERO, ONE)]
BUILT_IN_IMAGES = [Image("opencv_image", ZERO, "m"), Image("colmap_image", ONE / 2, "m")]


def random_space(rng, name):
    """A convention, and its declaration if it needs one. So too for the other two kinds."""
    if rng.random() < 0.3:
        return rng.choice(BUILT_IN_SPACES), ""
    axes = [rng.choice(words) for words in rng.sample(rng.choice([BODY, BODY, COMPASS]), 3)]
    space = Space(name, axes, rng.choice(["m", "m", *UNITS]), False, False, False)
    space.row_vectors = space.clockwise = space.hand < 0
    properties = [f"{axis} {word}" for axis, word in zip("xyz", axes)] + [f"unit {space.unit_name}"]
    for attribute, key, values in [("row_vectors", "vectors", ["column", "row"]),
                                   ("column_major", "storage", ["row_major", "column_major"]),
                                   ("clockwise", "front", ["ccw", "cw"])]:
        if rng.random() < 0.5:
            setattr(space, attribute, rng.random() < 0.5)
            properties.append(f"{key} {values[getattr(space, attribute)]}")
    return space, f"convention {name} {{ {'; '.join(properties)} }}"


def random_clip(rng, name):
    if rng.random() < 0.5:
        return rng.choice(BUILT_IN_CLIPS), ""
    near, far = rng.choice([(0, 1), (1, 0), (-1, 1), (1, -1)])
    clip = Clip(name, rng.random() < 0.5, Decimal(near), Decimal(far))
    y = "down" if clip.y_down else "up"
    return clip, f"convention {name} {{ clip; y {y}; depth {near} to {far} }}"


def random_image(rng, name):
    if rng.random() < 0.5:
        return rng.choice(BUILT_IN_IMAGES), ""
    image = Image(name, rng.choice([ZERO, ONE / 2]), rng.choice(list(UNITS)))
    properties = f"image; first_pixel {image.first_pixel}; unit {image.unit_name}"
    return image, f"convention {name} {{ {properties} }}"
