"""Compiles the vector bodies, and runs positions.c and waves.c on each instruction set.

XFOLD_TEST_CC is the compiler with its options, and XFOLD_TEST_SEED picks other random layouts.
"""

import os
import shlex
import sys
import tempfile
from pathlib import Path

import cases
import tap

HERE = Path(__file__).resolve().parent
FLAGS = ["-O2", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror",
         "-I", HERE, "-I", tap.ROOT / "compiler"]
SEED = int(os.environ.get("XFOLD_TEST_SEED", "1"))
BUILT = tempfile.TemporaryDirectory(prefix="xfold-test-")


def run_on(isa):
    """The instruction sets of one machine share a build."""
    def run(*sources):
        tap.need_isa(isa)
        program = Path(BUILT.name, sources[-1].stem)
        if not program.exists():
            tap.run(*shlex.split(os.environ.get("XFOLD_TEST_CC", "cc")), *FLAGS, *sources, "-lm",
                    "-o", program)
        print(tap.run(program, env={**os.environ, "XFOLD_ISA": isa}).stdout, end="",
              file=sys.stderr)
    return run


def run_emulated(*compiler):
    def run(*sources):
        tap.need("aarch64-linux-gnu-gcc", "qemu-aarch64", compiler[0])
        tap.run(*compiler, "-static", *FLAGS, *sources, "-lm")
        print(tap.run("qemu-aarch64", "./a.out").stdout, end="", file=sys.stderr)
    return run


def check_positions(run):
    kernels = cases.CHOSEN * (SEED == 1) + cases.random_cases(SEED, 16)
    Path("kernels.xf").write_text(cases.program(kernels))
    tap.run(tap.XFOLD, "compile", "kernels.xf", "-o", "kernels.c", "--standalone")
    Path("cases.c").write_text(cases.table(kernels, "kernels.c"))
    run("cases.c", HERE / "positions.c")


def check_waves(run):
    tap.run(tap.XFOLD, "compile", HERE / "waves.xf", "-o", "kernels.c", "--standalone")
    run("kernels.c", HERE / "waves.c")


RUNNERS = {f"native_{isa}": run_on(isa) for isa in tap.ISAS if isa != "scalar"}
RUNNERS["emulated_gcc"] = run_emulated("aarch64-linux-gnu-gcc")
RUNNERS["emulated_clang"] = run_emulated("clang", "--target=aarch64-linux-gnu")
CHECKS = {"records_get_the_same_bits_anywhere": check_positions,
          "trigonometry_is_accurate": check_waves}

tap.main((f"{where}_{what}", lambda _, check=check, run=run: check(run))
         for where, run in RUNNERS.items() for what, check in CHECKS.items())
