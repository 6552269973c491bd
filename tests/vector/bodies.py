"""Compiles the vector bodies, and runs positions.c and waves.c on each instruction set.

XFOLD_TEST_CC is the compiler with its options, and XFOLD_TEST_SEED picks other random layouts.
"""

import os
import shlex
import sys
from pathlib import Path

import cases
import tap

HERE = Path(__file__).resolve().parent
FLAGS = ["-O2", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror",
         "-I", HERE, "-I", tap.ROOT / "compiler"]
SEED = int(os.environ.get("XFOLD_TEST_SEED", "1"))


def run_natively(*sources):
    tap.run(*shlex.split(os.environ.get("XFOLD_TEST_CC", "cc")), *FLAGS, *sources, "-lm")
    for isa in ["avx512", "avx2"]:  # each a ceiling: elsewhere, the machine's best runs
        print(tap.run("./a.out", env={**os.environ, "XFOLD_ISA": isa}).stdout, end="",
              file=sys.stderr)


def run_emulated(*sources):
    tap.need("aarch64-linux-gnu-gcc", "qemu-aarch64")
    tap.run("aarch64-linux-gnu-gcc", "-static", *FLAGS, *sources, "-lm")
    print(tap.run("qemu-aarch64", "./a.out").stdout, end="", file=sys.stderr)


def check_positions(run):
    kernels = cases.CHOSEN * (SEED == 1) + cases.random_cases(SEED, 16)
    Path("kernels.xf").write_text(cases.program(kernels))
    tap.run(tap.XFOLD, "compile", "kernels.xf", "-o", "kernels.c", "--standalone")
    Path("cases.c").write_text(cases.table(kernels, "kernels.c"))
    run("cases.c", HERE / "positions.c")


def check_waves(run):
    tap.run(tap.XFOLD, "compile", HERE / "waves.xf", "-o", "kernels.c", "--standalone")
    run("kernels.c", HERE / "waves.c")


def test_native_records_get_the_same_bits_anywhere(_):
    check_positions(run_natively)


def test_native_sine_and_cosine_are_accurate(_):
    check_waves(run_natively)


def test_neon_records_get_the_same_bits_anywhere(_):
    check_positions(run_emulated)


def test_neon_sine_and_cosine_are_accurate(_):
    check_waves(run_emulated)


tap.main()
