"""How long xfold itself keeps people waiting: the JIT, starting up, large files, and compiling."""

import os
import random
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from figures import Command, Target, best_seconds, print_table, three_digits
from kernels import WORKLOADS, WORKLOADS_FILE

SMALL_FILE = """
frame base   : ros
frame lidar  : ros in base { yaw left 90 deg; translate (0.2, 0, 1.1) m }
frame camera : opencv in base { pitch down 10 deg; translate 1.4 m up }
assert lidar -> camera is rigid
kernel lidar_to_camera : lidar -> camera { points }
"""


def jit_latency(folder: Path) -> list[Target]:
    command: Command = [folder / "latency", WORKLOADS_FILE, "dense", *WORKLOADS]
    runs = [[float(ms) for ms in subprocess.check_output(command).split()] for _ in range(5)]
    first, *later = [min(run[i] for run in runs) for i in range(len(runs[0]))]
    print_table("The JIT: ms to make a kernel",
                [["first (dense)", *WORKLOADS], [*map(three_digits, [first, *later])]])
    return [Target("jit: ms for the first kernel", first, at_most=40),
            Target("jit: ms for a later kernel, median of the workloads", median(later),
                   at_most=10)]


def spawn_seconds(*command: str | Path) -> float:
    """Without subprocess, whose own time would be a good part of /bin/true's."""
    silence = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    start = time.perf_counter()
    _, status = os.waitpid(os.posix_spawn(command[0], command, os.environ, file_actions=silence), 0)
    elapsed = time.perf_counter() - start
    if status != 0:
        raise subprocess.CalledProcessError(status, command)
    return elapsed


def start_up(xfold: Path, scratch: Path) -> list[Target]:
    small = scratch / "small.xf"
    small.write_text(SMALL_FILE)
    runs = [(spawn_seconds("/bin/true"), spawn_seconds(xfold, "check", small)) for _ in range(200)]
    true, check = min(run[0] for run in runs), min(run[1] for run in runs)
    print_table("Start-up: ms", [["/bin/true", "xfold check"],
                                 [three_digits(1e3 * true), three_digits(1e3 * check)]])
    return [Target("check: ms for a small file, against twice /bin/true plus 1", 1e3 * check,
                   at_most=2e3 * true + 1)]


def large_rig(frames: int, parent_of: Callable[[int], int]) -> str:
    """A tenth as many assertions as frames, each between two frames picked at random."""
    pick = random.Random(1)
    lines = ["frame f0 : ros"]
    lines += [f"frame f{i} : ros in f{parent_of(i)} {{ rotate {pick.uniform(-90, 90):.2f} deg "
              f"about {'xyz'[i % 3]}; translate ({pick.random():.3f}, 0, 0.1) m }}"
              for i in range(1, frames)]
    lines += ["assert f{} -> f{} is rigid".format(*pick.sample(range(frames), 2))
              for _ in range(frames // 10)]
    return "\n".join(lines) + "\n"


def scaling(xfold: Path, scratch: Path) -> list[Target]:
    shapes: dict[str, Callable[[int], int]] = {
        "deep chain": lambda i: i - 1,
        "wide tree": lambda i: (i - 1) // 100,
    }
    files = {frames: scratch / f"{frames}.xf" for frames in (10_000, 100_000)}
    rows = [["shape", *(f"{frames:,} frames" for frames in files)]]
    targets = []
    for shape, parent_of in shapes.items():
        for frames, file in files.items():
            file.write_text(large_rig(frames, parent_of))
        small, large = best_seconds([[xfold, "check", file] for file in files.values()], 3)
        rows.append([shape, three_digits(small), three_digits(large)])
        targets += [
            Target(f"check: seconds for a {shape} of 10,000 frames", small, at_most=0.2),
            Target(f"check: growth for ten times that {shape}", large / small, at_most=13),
        ]
    print_table("xfold check, with an assertion for every ten frames: seconds", rows)
    return targets


def jointed_chain(joints: int, claims: bool) -> str:
    lines = ["frame f0 : ros"]
    for i in range(1, joints + 1):
        lines += [f"param q{i} : rad",
                  f"frame f{i} : ros in f{i - 1} {{ rotate q{i} about {'xyz'[i % 3]}; "
                  "translate (0.1, 0, 0.2) m }", *[f"assert f{i} -> f0 is rigid"] * claims]
    return "\n".join(lines) + "\n"


def peak_megabytes(command: Command) -> float:
    """Through time(1), since a child of this process would start with its size."""
    said = subprocess.run(["time", "-f", "%M", *command], stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, check=True).stderr
    return int(said.split()[-1]) / 1024


def joint_scaling(xfold: Path, scratch: Path) -> list[Target]:
    sizes = 1_000, 10_000
    rows = [["job", *(f"{unit}, {joints:,} joints" for unit in ("s", "MiB") for joints in sizes)]]
    targets = []
    for job, verb in ("`is rigid` for every link", "check"), ("explain", "explain"):
        commands: list[Command] = []
        for joints in sizes:
            file = scratch / f"{verb}{joints}.xf"
            file.write_text(jointed_chain(joints, claims=verb == "check"))
            path = ["--from", f"f{joints}", "--to", "f0"] if verb == "explain" else []
            commands.append([xfold, verb, file, *path])
        costs = {"time": best_seconds(commands, 3), "memory": list(map(peak_megabytes, commands))}
        rows.append([job, *(three_digits(cost) for pair in costs.values() for cost in pair)])
        targets += [Target(f"{job}: growth in {name} for ten times the joints", large / small,
                           at_most=15) for name, (small, large) in costs.items()]
    print_table("A chain of joints", rows)
    return targets


def compile_time(xfold: Path, released: Path | None, scratch: Path) -> list[Target]:
    """The benchmark's own nine kernels, and eleven more of other kinds."""
    others = ["directions", "normals; type f64", "tangents", "homogeneous", "planes",
              "covariances", "points; layout planar", "points; type f64 to f32",
              "stride 48; points at 0; normals at 12; tangents at 24", "stride 20; points at 0",
              "matrix as opengl"]
    for file in WORKLOADS_FILE.parent.glob("*.xf"):
        (scratch / file.name).write_text(file.read_text())
    source = scratch / "twenty.xf"
    source.write_text('import "workloads.xf"\n' + "".join(
        f"kernel other_{i} : world -> model {{ {body} }}\n" for i, body in enumerate(others)))
    runtime = WORKLOADS_FILE.resolve().parents[2] / "runtime"
    compilers: dict[str, list[str | Path]] = {
        "today": [xfold, "compile"], "--isa avx2": [xfold, "compile", "--isa", "avx2"]}
    if released:
        compilers["first release"] = [released, "compile"]
    codes = [scratch / f"twenty{i}.c" for i in range(len(compilers))]
    generate = best_seconds([[*command, source, "-o", code]
                             for command, code in zip(compilers.values(), codes)], 2)
    build = best_seconds([["gcc", "-O2", "-I", runtime, "-c", code, "-o", scratch / "twenty.o"]
                          for code in codes], 2)
    lines = [code.read_text().count("\n") for code in codes]
    print_table("A file of 20 kernels",
                [["xfold", "lines of C", "xfold compile, s", "gcc -O2, s"]]
                + [[name, f"{lines[i]:,}", three_digits(generate[i]), three_digits(build[i])]
                   for i, name in enumerate(compilers)])
    targets = [Target("compile: seconds for gcc to build 20 kernels", build[0], at_most=5)]
    if released:
        shares = {"lines": lines[0] / lines[-1], "gcc's time": build[0] / build[-1]}
        targets += [Target(f"compile: {what}, over the first release's", share, at_most=0.5)
                    for what, share in shares.items()]
    return targets
