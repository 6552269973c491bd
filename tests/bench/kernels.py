"""Races the kernels against their peers, and judges the results."""

import json
import os
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path
from statistics import geometric_mean

from figures import Command, Target, print_table, three_digits

WORKLOADS_FILE = Path(__file__).with_name("workloads.xf")
WORKLOADS = ["dense", "dense64", "swap", "normals", "project", "lidar", "vertex", "arm",
             "arm_batch"]
FEW, IN_CACHE, IN_MEMORY = 64, 16_384, 16_000_000

XFOLD_BUILDS = ["gcc", "clang", "jit", "portable"]
PEERS = ["loop", "GLM", "Eigen", "cglm", "OpenCV", "KDL"]
PEER_FLAGS = {
    "native": "-O3 -march=native -fno-math-errno",
    "v3": "-O3 -march=x86-64-v3 -fno-math-errno",
    "O2": "-O2",
}
# What xfold is up against when it is held to an instruction set.
RIVAL_BUILDS = {"best": "native", "avx2": "v3", "scalar": "O2"}


@dataclass
class Race:
    """One workload at one size: nanoseconds for each record, by library and then by build."""

    limit: str
    isa: str
    workload: str
    records: int
    ns: dict[str, dict[str, float]]

    def rival(self) -> tuple[float, str]:
        build = RIVAL_BUILDS[self.limit]
        return min((self.ns[peer][build], peer) for peer in PEERS if peer in self.ns)

    def speed(self, build: str) -> float:
        return self.rival()[0] / self.ns["xfold"][build]


def run_race(folder: Path, limit: str, workload: str, records: int, seconds: float, offset: int,
             builds: Sequence[str]) -> Race:
    peer_builds = {RIVAL_BUILDS[limit]} if limit == "avx2" else {RIVAL_BUILDS[limit], "O2"}
    contestants = [build if build in ("jit", "portable") else f"{build}={folder / build}.so"
                   for build in [*builds, *sorted(peer_builds)]]
    environment = {name: value for name, value in os.environ.items() if name != "XFOLD_ISA"}
    if limit != "best":
        environment["XFOLD_ISA"] = limit
    command: Command = [folder / "race", WORKLOADS_FILE, workload, str(records), str(seconds),
                        str(offset), *contestants, "memcpy"]
    output = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
    results = [json.loads(line) for line in output.splitlines()]
    race = Race(limit, results[0]["isa"], workload, records, {})
    for result in sorted(results, key=itemgetter("ns"), reverse=True):  # the fastest stays
        race.ns.setdefault(result["library"], {})[result["build"]] = result["ns"]
    return race


def print_races(races: Sequence[Race], builds: Sequence[str]) -> None:
    """The races are of one instruction set and one size."""
    def cell(race: Race, library: str, build: str) -> str:
        return three_digits(race.ns[library][build]) if library in race.ns else ""

    first = races[0]
    rival_build = RIVAL_BUILDS[first.limit]
    setting = f"{first.records:,} records, xfold on {first.isa}"
    peers = [peer for peer in PEERS if any(peer in race.ns for race in races)]
    print_table(
        f"{setting}: ns for each record, with the peers at {PEER_FLAGS[rival_build]}",
        [["workload", "memcpy", *(f"xfold {build}" for build in builds), *peers]]
        + [[race.workload, cell(race, "memcpy", "libc"),
            *(cell(race, "xfold", build) for build in builds),
            *(cell(race, peer, rival_build) for peer in peers)] for race in races])
    if first.limit == "best":
        print_table("The peers at -O2, as xfold's C is built",
                    [["workload", *peers]]
                    + [[race.workload, *(cell(race, peer, "O2") for peer in peers)]
                       for race in races])
    print_table(
        "xfold's speed over the fastest peer's; below 1 is a loss",
        [["workload", "fastest peer", *builds]]
        + [[race.workload, race.rival()[1], *(f"{race.speed(build):.2f}" for build in builds)]
           for race in races])


def worst(name: str, races: Sequence[Race], build: str, at_least: float) -> Target:
    race = min(races, key=lambda race: race.speed(build))
    return Target(f"{name}, worst speed over the fastest peer ({race.workload})",
                  race.speed(build), at_least=at_least)


def cache_targets(races: Sequence[Race], build: str, slack: float) -> Iterator[Target]:
    yield worst("in cache", races, build, 0.95 * slack)
    if {race.workload for race in races} == set(WORKLOADS):
        # The arm is one workload, timed in two ways.
        speeds = {race.workload: race.speed(build) for race in races}
        speeds["arm"] = geometric_mean([speeds["arm"], speeds.pop("arm_batch")])
        yield Target("in cache, geometric mean of speed over the fastest peer, the arm once",
                     geometric_mean(speeds.values()), at_least=2 * slack)
    rivals = {
        "dense": [("GLM", "O2", 5), ("Eigen", "O2", 5)],
        "arm": [("KDL", "native", 4), ("Eigen", "native", 2)],
        "arm_batch": [("Eigen", "native", 10)],
    }
    for race in races:
        for peer, peer_build, factor in rivals.get(race.workload, []):
            yield Target(f"{race.workload}, speed over {peer} ({peer_build})",
                         race.ns[peer][peer_build] / race.ns["xfold"][build],
                         at_least=factor * slack)


def memcpy_targets(races: Sequence[Race], build: str, place: str,
                   at_most: float) -> Iterator[Target]:
    for race in races:
        if race.workload in ("dense", "swap", "lidar"):
            yield Target(f"{race.workload} {place}, time over memcpy",
                         race.ns["xfold"][build] / race.ns["memcpy"]["libc"], at_most=at_most)


def build_targets(races: Sequence[Race], build: str) -> Iterator[Target]:
    """The JIT may fall 10% short of each target of the generated C."""
    slack = 0.9 if build == "jit" else 1
    setting = races[0].limit, races[0].records
    if setting == ("best", IN_CACHE):
        yield from cache_targets(races, build, slack)
        yield from memcpy_targets(races, build, "in cache", 1.3 / slack)
    elif setting == ("best", IN_MEMORY):
        yield from memcpy_targets(races, build, "from memory", 1 / slack)
    elif setting == ("best", FEW):
        yield worst(f"{FEW} records", races, build, slack)
    elif setting == ("avx2", IN_CACHE):
        yield worst("AVX2", races, build, 0.9 * slack)


def targets(races: Sequence[Race], builds: Sequence[str]) -> Iterator[Target]:
    """The races are of one instruction set and one size."""
    for build in builds:
        if build != "portable":
            for target in build_targets(races, build):
                yield Target(f"{build}: {target.name}", target.value, target.at_least,
                             target.at_most)
    if races[0].records != IN_CACHE or "gcc" not in builds:
        return
    times = {race.workload: race.ns["xfold"] for race in races}
    if races[0].limit == "best" and "jit" in builds:
        speed, workload = min((ns["gcc"] / ns["jit"], name) for name, ns in times.items())
        yield Target(f"jit: worst speed over the generated C ({workload})", speed, at_least=0.9)
    if races[0].limit == "scalar" and "portable" in builds and "dense" in times:
        yield Target("portable: dense, time over the scalar C",
                     times["dense"]["portable"] / times["dense"]["gcc"], at_most=3)
