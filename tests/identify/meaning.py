"""xfold identify as a whole command, held to matrices that Python works out for each class."""

import json
import math
import random
import re
import sys
from pathlib import Path

import tap

sys.path.append(str(tap.ROOT / "tests/verify"))
import geometry as g  # noqa: E402

CASES_OF_EACH = 6


def identify(m, *options, spell=repr):
    text = "\n".join(" ".join(spell(x) for x in row) for row in m)
    return tap.run(tap.XFOLD, "identify", text, *options).stdout


def offset(rng):
    return g.translation([rng.uniform(-50, 50) for _ in range(3)])


def permutation(rng):
    order = rng.choice([(0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0)])
    return g.affine([[rng.choice([-1, 1]) * (i == j) for j in range(3)] for i in order])


def rigid(rng):
    return g.in_order(g.random_rotation(rng), offset(rng))


def near_a_half_turn(rng):
    angle = math.pi - rng.choice([0, 1e-12, 1e-8, 1e-4])
    return g.in_order(g.rotation(g.random_direction(rng), angle), offset(rng))


def scaled(factors):
    return lambda rng: g.in_order(g.scaling(factors(rng)), rigid(rng))


def sheared(rng):
    return g.in_order(g.affine([g.random_direction(rng) for _ in range(3)]), offset(rng))


def frustum(left, right, bottom, top, near, far):
    """As the OpenGL reference pages define it."""
    return [[2 * near / (right - left), 0, (right + left) / (right - left), 0],
            [0, 2 * near / (top - bottom), (top + bottom) / (top - bottom), 0],
            [0, 0, -(far + near) / (far - near), -2 * far * near / (far - near)],
            [0, 0, -1, 0]]


def perspective(fovy, aspect, near, far):
    top = near * math.tan(math.radians(fovy) / 2)
    return frustum(-top * aspect, top * aspect, -top, top, near, far)


def lens(rng):
    return perspective(rng.uniform(20, 120), rng.uniform(0.5, 2), rng.uniform(0.01, 2),
                       rng.uniform(10, 1e4))


def camera(rng):
    fx, cx, cy = rng.uniform(300, 2000), rng.uniform(200, 900), rng.uniform(200, 600)
    return g.affine([[fx, 0, cx], [0, fx * rng.uniform(0.9, 1.1), cy], [0, 0, 1]])


HALF_DEPTH = g.in_order(g.scaling([1, 1, 0.5]), g.translation([0, 0, 0.5]))
TO_VULKAN = g.in_order(HALF_DEPTH, g.scaling([1, -1, 1]))

# How to make one, the class that it has, and a step that should be among those for it.
KINDS = {
    "identity": (lambda rng: g.identity(), "identity", "{ }"),
    "permutation": (permutation, "permutation", " (rotate|reflect) "),
    "rigid": (rigid, "rigid", "{ rotate"),
    "half_turn": (near_a_half_turn, "rigid", "{ rotate"),
    "orthogonal": (scaled(lambda rng: [1, -1, 1]), "orthogonal, reflecting", "{ reflect"),
    "similarity": (scaled(lambda rng: [rng.choice([-1, 1]) * 10 ** rng.uniform(-4, 4)] * 3),
                   "similarity", r"{ scale \d"),
    "scaled_axes": (scaled(lambda rng: [rng.uniform(-5, 5) for _ in range(3)]), "affine",
                    r"{ scale \("),
    "sheared": (sheared, "affine", "{ basis"),
    "flat": (lambda rng: g.in_order(rigid(rng), g.scaling([1, 1, 0])), "affine, not invertible",
             "{ basis"),
    "perspective": (lens, "projective", "{ perspective"),
    "vulkan": (lambda rng: g.in_order(lens(rng), TO_VULKAN), "projective", "{ perspective"),
    "frustum": (lambda rng: frustum(*(rng.random() * s for s in (-1, 1, -1, 1)), 1, 50),
                "projective", "{ frustum"),
    "view_and_perspective": (lambda rng: g.in_order(rigid(rng), lens(rng)), "projective",
                             "; perspective"),
    "camera": (lambda rng: g.in_order(rigid(rng), camera(rng)), "projective", "; pinhole"),
    "any_projective": (lambda rng: [[rng.gauss(0, 1) for _ in range(4)] for _ in range(4)],
                       "projective", "{ projective matrix"),
}


def assert_folds_back(output, m, tolerance):
    source = output.split("\n\n")[1]
    ends = re.search(r"transform (\w+) -> (\w+)", source)
    if not ends:
        mirrored = "mirrored" * ("reflecting" in output)
        source += f"frame a : ros\nframe b : ros\ntransform a -> b {mirrored} {{ use pasted }}\n"
        if re.search("class +projective", output):  # whose determinant may have either sign
            source = source.split("frame a")[0] + "frame a : opengl_clip\nframe b : opengl_clip\n" \
                "transform a -> b { use pasted }\n"
    Path("steps.xf").write_text(source)
    a, b = ends.groups() if ends else "ab"
    printed = tap.run(tap.XFOLD, "matrix", "steps.xf", "--from", a, "--to", b).stdout
    for got, row in zip(printed.splitlines(), m):
        size = max(map(abs, row))
        assert all(abs(float(x) - y) <= tolerance * size for x, y in zip(got.split(), row)), (
            output, printed, m)


def round_trip(name):
    make, expected, step = KINDS[name]
    rng = random.Random(name)
    for i in range(1 if name == "identity" else CASES_OF_EACH):
        m = make(rng)
        notation = ("column_vectors", "row_vectors")[i % 2]
        options = ["--notation", notation] if name in ("permutation", "any_projective") else []
        # A third are rounded, as a float's or a short printout's digits are.
        digits = (17, 17, 17, 17, 8, 6)[i % 6] if name != "flat" else 17
        printed = g.transpose(m) if i % 2 else m
        output = identify(printed, *options, spell=lambda x: f"{x:.{digits}g}")
        assert re.search(f"^class +{expected}", output, re.MULTILINE), output
        assert re.search(step, output), output
        assert_folds_back(output, m, max(1e-12, 30 * 10 ** -digits))


def has(output, *phrases):
    for phrase in phrases:
        assert phrase in " ".join(output.split()), (phrase, output)


def test_an_orthographic_projection_is_described(folder):
    m = g.affine(g.scaling([2 / 800, 2 / 600, -2 / 99]), [-1, -1, -101 / 99])
    has(identify(m), "left: 0 m, right: 800 m, bottom: 0 m, top: 600 m, near: 1 m, far: 100 m")
    assert_folds_back(identify(m), m, 1e-12)


def as_json(text, *options):
    return json.loads(tap.run(tap.XFOLD, "identify", "-", "--json", *options, input=text).stdout)


def assert_close(got, wanted, tolerance=1e-9):
    assert len(got) == len(wanted) and all(abs(a - b) <= tolerance for a, b in zip(got, wanted)), (
        got, wanted)


def test_tfs_arguments_and_the_forms_of_a_rotation(folder):
    rng = random.Random("tf")
    for _ in range(CASES_OF_EACH):
        rpy, shift = [rng.uniform(-1.5, 1.5) for _ in range(3)], [rng.random() for _ in range(3)]
        axes = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
        m = g.in_order(*map(g.rotation, axes, rpy), g.translation(shift))
        found = as_json("static_transform_publisher %r %r %r %r %r %r a b" % (*shift, *rpy[::-1]))
        assert found["alternatives"] == [] and found["class"] == "rigid"
        assert_close(found["rpy"], rpy)
        turned = g.from_quaternion(*found["quaternion_wxyz"])
        about = g.rotation(found["rotvec"], math.hypot(*found["rotvec"]))
        for other in [found["matrix"], *(g.in_order(r, g.translation(found["translation"]))
                                         for r in (turned, about))]:
            assert_close(sum(other, []), sum(m, []))


def test_a_rotation_with_its_translation_underneath(folder):
    text = tap.data("cases/pastes/rotation_then_translation.txt").read_text()
    assert as_json(text)["alternatives"] == ["column_vectors"]
    assert_close(as_json(text, "--notation", "column_vectors")["quaternion_xyzw"],
                 [-0.5547, 0.5548, 0.4312, 0.4456], 1e-4)


def test_the_command_line(folder):
    has(tap.run(tap.XFOLD, "identify", *"-1 0 0 0 -1 0 0 0 1".split()).stdout, "180 deg about z")
    assert as_json("1 2 3 0 0 4", "--as", "ypr,deg", "--as", "translation_last")["read_as"] == [
        "translation_last", "ypr", "deg"]
    has(tap.run(tap.XFOLD, "identify", "0 0 0 1", "--as", "zyxw", status=2).stderr, "wxyz")
    has(tap.run(tap.XFOLD, "identify", __file__, status=1).stderr, "identify - <")
    has(tap.run(tap.XFOLD, "identify", "-", input="1 " * 40000, status=1).stderr, "64 KiB")


def test_the_manuals_examples_are_current(folder):
    page = (tap.ROOT / "docs/identify.md").read_text()
    examples = re.findall(r"\$ xfold identify '(.*?)'\n(.*?)```", page, re.DOTALL)
    assert examples
    for text, output in examples:
        assert tap.run(tap.XFOLD, "identify", text).stdout == output


def test_a_real_calibration(folder):
    text = tap.data("acceptance/pass/kitti.xf").read_text()
    first = re.search(r"\[\[.*?\]\]", text, re.DOTALL)[0]
    output = tap.run(tap.XFOLD, "identify", first).stdout
    assert re.search("kitti_velodyne.* -> .*kitti_camera", output) and "rigid" in output


tap.main((name, lambda folder, name=name: round_trip(name)) for name in KINDS)
