"""Races the kernels against their peers, and judges the results."""

import json
import os
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from operator import itemgetter
from pathlib import Path
from statistics import geometric_mean

from figures import Command, Target, print_table, three_digits

WORKLOADS_FILE = Path(__file__).with_name("workloads.xf")
WORKLOADS = ["dense", "dense64", "swap", "normals", "project", "lidar", "vertex", "arm",
             "arm_batch"]
ALL_FILE = WORKLOADS_FILE.with_name("all.xf")
# These have a table of their own, and each a least speed over its fastest peer.
FURTHER_WORKLOADS = {"lens": 1.5, "fisheye": 10, "unproject": 10, "remap": 2, "seen": 2,
                     "deskew": 8, "deskew_screw": 8, "jacobian": 3}
WHOLE_PICTURE = 1392 * 512
FEW, IN_CACHE, IN_MEMORY = 64, 16_384, 16_000_000

XFOLD_BUILDS = ["gcc", "clang", "jit", "portable", "released"]
PEERS = ["loop", "GLM", "Eigen", "Eigen slerp", "cglm", "OpenCV", "KDL"]
PEER_FLAGS = {
    "native": "-O3 -march=native -fno-math-errno",
    "v3": "-O3 -march=x86-64-v3 -fno-math-errno",
    "v1": "-O3 -march=x86-64 -fno-math-errno",
    "O2": "-O2",
}
# What xfold is up against when it is held to an instruction set.
RIVAL_BUILDS = {"best": "native", "avx2": "v3", "sse2": "v1", "scalar": "O2"}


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
        # OpenCV is compiled already, and uses AVX2 whatever xfold is held to.
        peers = [peer for peer in PEERS if peer in self.ns]
        fair = [peer for peer in peers if peer != "OpenCV" or self.limit != "sse2"]
        return min((self.ns[peer][build], peer) for peer in fair or peers)

    def speed(self, build: str) -> float:
        return self.rival()[0] / self.ns["xfold"][build]


def run_race(folder: Path, limit: str, workload: str, records: int, seconds: float, offset: int,
             builds: Sequence[str]) -> Race:
    peer_builds = {RIVAL_BUILDS[limit], *["O2"] * (limit == "best")}
    contestants = [build if build in ("jit", "portable") else f"{build}={folder / build}.so"
                   for build in [*builds, *sorted(peer_builds)]]
    environment = {name: value for name, value in os.environ.items() if name != "XFOLD_ISA"}
    environment["XFOLD_WORKLOADS"] = str(WORKLOADS_FILE)
    if limit != "best":
        environment["XFOLD_ISA"] = limit
    count = WHOLE_PICTURE if (workload, records) == ("remap", IN_CACHE) else records
    command: Command = [folder / "race", ALL_FILE, workload, str(count), str(seconds),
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


def mean_over_workloads(ratios: dict[str, float]) -> float:
    """The arm is one workload, timed in two ways."""
    arm = geometric_mean([ratios["arm"], ratios["arm_batch"]])
    return geometric_mean([arm, *(ratios[name] for name in WORKLOADS if "arm" not in name)])


def peer_targets(races: Sequence[Race], build: str, slack: float) -> Iterator[Target]:
    yield worst("in cache", races, build, 0.95 * slack)
    if len(races) == len(WORKLOADS):
        yield Target("in cache, geometric mean of speed over the fastest peer, the arm once",
                     mean_over_workloads({race.workload: race.speed(build) for race in races}),
                     at_least=2 * slack)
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


def over_memcpy(race: Race, build: str, place: str, at_most: float) -> Target:
    return Target(f"{race.workload} {place}, time over memcpy",
                  race.ns["xfold"][build] / race.ns["memcpy"]["libc"], at_most=at_most)


def vector_targets(races: Sequence[Race], build: str, slack: float) -> Iterator[Target]:
    """In cache, with AVX2 or AVX-512."""
    for race in races:
        if race.workload in ("dense", "swap", "lidar"):
            bound = 2 if (race.workload, race.isa) == ("dense", "avx2") else 1.3
            yield over_memcpy(race, build, f"in cache on {race.isa}", bound / slack)
        if race.workload == "dense64":
            yield Target(f"dense64 on {race.isa}, speed over the fastest peer", race.speed(build),
                         at_least=1.2 * slack)


def build_targets(races: Sequence[Race], build: str) -> Iterator[Target]:
    """The JIT may fall 10% short of each target of the generated C."""
    slack = 0.9 if build == "jit" else 1
    setting = races[0].limit, races[0].records
    if races[0].records == IN_CACHE and races[0].isa in ("avx2", "avx512"):
        yield from vector_targets(races, build, slack)
    if setting == ("best", IN_CACHE):
        yield from peer_targets(races, build, slack)
    elif setting == ("best", IN_MEMORY):
        yield from (over_memcpy(race, build, "from memory", 1.05 / slack) for race in races
                    if race.workload in ("dense", "swap", "lidar"))
    elif setting == ("best", FEW):
        yield worst(f"{FEW} records", races, build, slack)
    elif setting == ("avx2", IN_CACHE):
        yield worst("AVX2", races, build, 0.9 * slack)
    elif setting == ("sse2", IN_CACHE) and build != "jit":  # which has no such body
        yield worst("SSE2", races, build, 1)


def release_targets(races: Sequence[Race]) -> Iterator[Target]:
    isa = races[0].isa
    gains = {race.workload: race.ns["xfold"]["released"] / race.ns["xfold"]["gcc"]
             for race in races}
    least = min(gains, key=gains.__getitem__)
    yield Target(f"{isa}: worst speed over the first release ({least})", gains[least],
                 at_least=0.97)
    if len(races) == len(WORKLOADS):
        yield Target(f"{isa}: geometric mean of speed over the first release",
                     mean_over_workloads(gains), at_least=1.1)
    for race in races:
        if "evaluator" in race.ns and "portable" in race.ns["xfold"]:
            yield Target(f"portable: {race.workload}, speed over the first release",
                         race.ns["evaluator"]["released"] / race.ns["xfold"]["portable"],
                         at_least=3)


def targets(races: Sequence[Race], builds: Sequence[str]) -> Iterator[Target]:
    """The races are of one instruction set and one size."""
    for build in builds:
        if build not in ("portable", "released"):
            for target in build_targets(races, build):
                yield Target(f"{build}: {target.name}", target.value, target.at_least,
                             target.at_most)
    if races[0].records != IN_CACHE or "gcc" not in builds:
        return
    if "released" in builds:
        yield from release_targets(races)
    times = {race.workload: race.ns["xfold"] for race in races}
    if races[0].limit == "best" and "jit" in builds:
        speed, workload = min((ns["gcc"] / ns["jit"], name) for name, ns in times.items())
        yield Target(f"jit: worst speed over the generated C ({workload})", speed, at_least=0.9)
    if races[0].limit == "scalar" and "portable" in builds and "dense" in times:
        yield Target("portable: dense, time over the scalar C",
                     times["dense"]["portable"] / times["dense"]["gcc"], at_most=3)


def further_targets(races: Sequence[Race], builds: Sequence[str]) -> Iterator[Target]:
    for race, build in product(races, builds):
        if build == "portable" or race.records != IN_CACHE or race.isa in ("scalar", "sse2"):
            continue
        slack = 0.9 if build == "jit" else 1
        name = f"{build}: {race.workload} on {race.isa}"
        yield Target(f"{name}, speed over the fastest peer", race.speed(build),
                     at_least=FURTHER_WORKLOADS[race.workload] * slack)
        if "KDL" in race.ns:
            yield Target(f"{name}, speed over KDL",
                         race.ns["KDL"][RIVAL_BUILDS[race.limit]] / race.ns["xfold"][build],
                         at_least=15 * slack)
