"""Compiles the vector bodies, and runs positions.c, records.c and waves.c on each instruction set.

XFOLD_TEST_CC is the compiler with its options, and XFOLD_TEST_SEED picks other random layouts.
"""

import os
import shlex
import sys
import tempfile
from pathlib import Path

import building
import cases
import layouts
import tap

sys.path.append(str(tap.ROOT / "tests/kernels"))
from platforms import PLATFORMS  # noqa: E402

HERE = Path(__file__).resolve().parent
FLAGS = ["-O2", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror",
         "-I", HERE, "-I", tap.ROOT / "compiler", "-I", tap.ROOT / "compiler/include"]
SEED = int(os.environ.get("XFOLD_TEST_SEED", "1"))
BUILT = tempfile.TemporaryDirectory(prefix="xfold-test-")


def build_native(sources, libraries=()):
    """The instruction sets of one machine share a build."""
    program = Path(BUILT.name, sources[-1].stem)
    if not program.exists():
        building.build([*shlex.split(os.environ.get("XFOLD_TEST_CC", "cc")), *FLAGS], sources,
                       program, [*libraries, "-lm"])
    return program


def run_native(isa, *command):
    print(tap.run(*command, env={**os.environ, "XFOLD_ISA": isa}).stdout, end="", file=sys.stderr)


def generate(rig, *options):
    tap.run(tap.XFOLD, "compile", rig, "-o", "kernels.c", "--standalone", *options)


def run_on(isa):
    def run(rig, *sources):
        tap.need_isa(isa)
        generate(rig, *building.runnable_bodies())
        run_native(isa, build_native(sources))
    return run


def run_emulated(platform):
    def run(rig, *sources):
        if platform.lack():
            raise tap.Skip(platform.lack())
        generate(rig, *platform.bodies)
        building.build([*platform.compiler, *FLAGS], sources, "test.exe", ["-lm"])
        print(tap.run(*platform.launcher, "./test.exe").stdout, end="", file=sys.stderr)
    return run


def check_positions(run):
    kernels = cases.CHOSEN * (SEED == 1) + cases.random_cases(SEED, 16)
    Path("kernels.xf").write_text(cases.program(kernels))
    Path("cases.c").write_text(cases.table(kernels, "kernels.c"))
    run("kernels.xf", "cases.c", HERE / "positions.c")


def chosen_layouts(count):
    return layouts.CHOSEN * (SEED == 1) + layouts.random_layouts(SEED, count)


def check_records(run):
    kernels = chosen_layouts(8)
    Path("kernels.xf").write_text(layouts.program(kernels))
    Path("layouts.c").write_text(layouts.table(kernels, generated=True))
    run("kernels.xf", "kernels.c", "layouts.c", HERE / "records.c")


def check_library(backend, isa):
    def test(_):
        tap.need_isa(isa)
        if backend not in os.environ["XFOLD_TEST_BACKENDS"].split():
            raise tap.Skip(f"there is no {backend}")
        library = Path(os.environ["XFOLD_TEST_LIBRARY"])
        Path("frames.xf").write_text(layouts.FRAMES)
        Path("layouts.c").write_text(layouts.table(chosen_layouts(40), generated=False))
        program = build_native(["layouts.c", HERE / "records.c", HERE / "library.c"],
                               [library, f"-Wl,-rpath,{library.parent}"])
        run_native(isa, program, backend)
    return f"library_{backend}_{isa}_records_are_as_documented", test


def check_waves(run):
    run(HERE / "waves.xf", "kernels.c", HERE / "waves.c")


RUNNERS = {f"native_{isa}": run_on(isa) for isa in tap.ISAS}
RUNNERS |= {f"emulated_{where}": run_emulated(PLATFORMS[name])
            for where, name in [("gcc", "neon"), ("clang", "neon-clang"), ("wasm", "wasm"),
                                ("avx512", "avx512-emulated")]}
CHECKS = {"records_get_the_same_bits_anywhere": check_positions,
          "records_are_as_documented": check_records,
          "trigonometry_is_accurate": check_waves}

tap.main([(f"{where}_{what}", lambda _, check=check, run=run: check(run))
          for where, run in RUNNERS.items() for what, check in CHECKS.items()]
         + [check_library(backend, isa) for backend in ("jit", "portable") for isa in tap.ISAS])
