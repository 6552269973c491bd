"""Compares xfold with other libraries, and says which of its speed targets it meets.

The whole takes several minutes. `--only kernels --workload dense --records 16384` takes a second.
"""

import argparse
import json
import platform
import re
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

import kernels
import point_files
import python
import released
import tools
from figures import Target, print_table

PARTS = ["kernels", "latency", "start-up", "scaling", "joints", "compile", "apply",
         "python"]
WORKLOADS = [*kernels.WORKLOADS, *kernels.FURTHER_WORKLOADS]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--folder", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--only", nargs="+", choices=PARTS, metavar="PART",
                        help=f"{', '.join(PARTS)}; the next four options imply kernels")
    parser.add_argument("--workload", nargs="+", choices=WORKLOADS, metavar="NAME",
                        help=", ".join(WORKLOADS))
    parser.add_argument("--records", nargs="+", type=int, metavar="COUNT",
                        help="by default 16384, 64 and 16000000")
    parser.add_argument("--isa", nargs="+", choices=kernels.RIVAL_BUILDS, metavar="ISA",
                        help="best, avx2, sse2 or scalar: what xfold may use, against like peers")
    parser.add_argument("--xfold", nargs="+", choices=kernels.XFOLD_BUILDS, metavar="BUILD",
                        help=", ".join(kernels.XFOLD_BUILDS))
    parser.add_argument("--seconds", type=float, default=0.5,
                        help="for each workload and size (%(default)s)")
    parser.add_argument("--offset", type=int, default=0, metavar="BYTES",
                        help="of the buffers from a page's start (%(default)s); malloc gives 16")
    parser.add_argument("--json", type=Path, metavar="FILE",
                        help="also write the results here, for tests/bench/chart.py")
    arguments = parser.parse_args()
    filtered = arguments.workload or arguments.records or arguments.isa or arguments.xfold
    arguments.only = arguments.only or (["kernels"] if filtered else PARTS)
    return arguments


def processor_fact(name: str) -> str:
    facts = Path("/proc/cpuinfo")
    found = facts.exists() and re.search(rf"^{name}\s*: (.*)", facts.read_text(), re.MULTILINE)
    return found[1] if found else ""


def describe_machine() -> str:
    gcc = subprocess.check_output(["gcc", "-dumpfullversion"], text=True).strip()
    return f"{processor_fact('model name') or platform.machine()}, gcc {gcc}"


def settings(arguments: argparse.Namespace) -> list[tuple[str, int]]:
    """The instruction sets and sizes to race at. The lower sets run only in cache, unless asked."""
    flags = processor_fact("flags").split()
    below_best = {"avx2": "avx512f" in flags, "sse2": "avx2" in flags}
    limits = arguments.isa or [name for name in kernels.RIVAL_BUILDS if below_best.get(name, True)]
    every_size = [kernels.IN_CACHE, kernels.FEW, kernels.IN_MEMORY]
    return [(limit, records) for limit in limits
            for records in arguments.records or (every_size if limit == "best" else every_size[:1])]


def race_kernels(arguments: argparse.Namespace, all_races: list[kernels.Race]) -> list[Target]:
    asked = arguments.xfold or kernels.XFOLD_BUILDS
    todays = [build for build in asked if build != "released"]
    targets: list[Target] = []
    for limit, records in settings(arguments):
        with_release = (asked != todays and records == kernels.IN_CACHE
                        and limit in ("best", "avx2") and released.build_module(arguments.folder))
        tables = [(kernels.WORKLOADS, asked if with_release else todays, kernels.targets)]
        if records not in (kernels.FEW, kernels.IN_MEMORY) or arguments.records:
            tables.append((list(kernels.FURTHER_WORKLOADS), todays, kernels.further_targets))
        for workloads, builds, judge in tables:
            races = [kernels.run_race(arguments.folder, limit, workload, records, arguments.seconds,
                                      arguments.offset, builds)
                     for workload in workloads if workload in (arguments.workload or workloads)]
            if races:
                kernels.print_races(races, builds)
                targets += judge(races, builds)
            all_races += races
    return targets


def main() -> None:
    arguments = parse_arguments()
    xfold = arguments.folder.resolve().parents[1] / "compiler/cli/xfold"
    machine = describe_machine()
    print(machine)
    races: list[kernels.Race] = []
    parts: dict[str, Callable[[Path], list[Target]]] = {
        "kernels": lambda _: race_kernels(arguments, races),
        "latency": lambda _: tools.jit_latency(arguments.folder),
        "start-up": lambda scratch: tools.start_up(xfold, scratch),
        "scaling": lambda scratch: tools.scaling(xfold, scratch),
        "joints": lambda scratch: tools.joint_scaling(xfold, scratch),
        "compile": lambda scratch: tools.compile_time(xfold, released.command(arguments.folder),
                                                      scratch),
        "apply": lambda scratch: point_files.run(xfold, scratch),
        "python": lambda _: python.run(xfold),
    }
    targets = []
    for part in arguments.only:
        with tempfile.TemporaryDirectory(dir=arguments.folder) as scratch:
            targets += parts[part](Path(scratch))

    print_table(f"Targets: {sum(target.met for target in targets)} of {len(targets)} met",
                [["what", "measured", "target", "result"]]
                + [[target.name, f"{target.value:.2f}", target.bound,
                    "met" if target.met else "MISSED"] for target in targets])
    if arguments.json:
        arguments.json.write_text(json.dumps({
            "machine": machine,
            "races": [asdict(race) for race in races],
            "targets": [asdict(target) | {"met": target.met} for target in targets],
        }, indent=1) + "\n")


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        raise SystemExit(f"./dev bench: {Path(error.cmd[0]).name} failed") from error
