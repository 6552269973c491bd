"""Paths between random links at random joint values, against Orocos KDL."""

import random

import tap
from robot import REAL_ROBOTS, Robot, kdl

PATHS = 25


def compare(file):
    if not kdl:
        raise tap.Skip("PyKDL is not installed")
    robot, rng = Robot(file), random.Random(file.name)
    # Every link is the start of some path, so every joint is on one.
    starts = robot.links + rng.choices(robot.links, k=max(0, PATHS - len(robot.links)))
    for start in starts:
        end = rng.choice(robot.links)
        values = {name: rng.uniform(-3.2, 3.2) for name in robot.params()}
        settings = [f"--set={name}={value!r}" for name, value in values.items()]
        printed = tap.run(tap.XFOLD, "matrix", file, "--from", start, "--to", end, *settings)
        assert not printed.stderr, printed.stderr
        frame = robot.to_root(end, values).Inverse() * robot.to_root(start, values)
        wanted = [frame[i, j] for i in range(3) for j in range(4)] + [0, 0, 0, 1]
        gaps = [abs(float(a) - b) for a, b in zip(printed.stdout.split(), wanted, strict=True)]
        assert all(gap <= 1e-12 for gap in gaps), f"{start} -> {end} is off by {max(gaps)}"


def test_oddities(_):
    compare(tap.ROOT / "tests/urdf/robots/oddities.urdf")


def test_example_arm(_):
    compare(tap.ROOT / "examples/arm/arm.urdf")


tap.main((name, lambda _, name=name: compare(tap.data(f"data/urdf/{name}.urdf")))
         for name in REAL_ROBOTS)
