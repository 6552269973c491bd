"""The Jacobian of every link of five real robots, against Orocos KDL: robots.py RUNNER"""

import sys
from functools import partial
from pathlib import Path

import numpy as np

import jobs
import tap

sys.path.append(str(tap.ROOT / "tests/urdf"))
from robot import REAL_ROBOTS, Robot, kdl  # noqa: E402

RUNNER = sys.argv.pop(1)


def wanted_jacobian(robot, link, values):
    """A column for each param. A mimic joint adds to its leader's, at its rate."""
    chain, positions, joints = robot.chain_to(link, values)
    by_joint = kdl.Jacobian(len(joints))
    assert not joints or kdl.ChainJntToJacSolver(chain).JntToJac(positions, by_joint) >= 0
    rest = dict.fromkeys(values, 0)
    rates = np.array([[robot.value(joint, rest | {name: 1}) - robot.value(joint, rest)
                       for name in values] for joint in joints]).reshape(len(joints), len(values))
    columns = np.array([[by_joint[i, j] for j in range(len(joints))] for i in range(6)]) @ rates
    used = rates.any(axis=0)
    return columns[:, used], np.array(list(values.values()))[used]


def compare(name, _):
    if not kdl:
        raise tap.Skip("PyKDL is not installed")
    file = tap.data(f"data/urdf/{name}.urdf")
    robot, random = Robot(file), np.random.default_rng(1)
    root, = set(robot.links) - {joint["child"]["link"] for joint in robot.joints.values()}
    work, wanted = [], []
    for link in robot.links:
        jacobian, values = wanted_jacobian(
            robot, link, {param: random.uniform(-3, 3) for param in robot.params()})
        if values.size:
            wanted.append(jacobian)
            work.append(jobs.Job(f'"{link}" -> "{root}" {{ jacobian; type f64 }}', values[None],
                                 np.dtype((np.float64, jacobian.shape))))
    jobs.write_program(f'import "{file}"', work, Path("robot.xf"))
    assert work
    for job, got, jacobian in zip(work, jobs.results_of([RUNNER, "portable", "robot.xf"], work),
                                  wanted):
        assert np.abs(got[0] - jacobian).max() < 1e-13, job.kernel


tap.main((name, partial(compare, name)) for name in REAL_ROBOTS)
