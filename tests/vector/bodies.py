"""Compiles the vector bodies, and runs positions.c, records.c and waves.c on each instruction set.

XFOLD_TEST_CC is the compiler with its options, and XFOLD_TEST_SEED picks other random layouts.
"""

import os
import shlex
import sys
import tempfile
from pathlib import Path

import cases
import layouts
import tap

sys.path.append(str(tap.ROOT / "tests/kernels"))
from platforms import PLATFORMS  # noqa: E402

HERE = Path(__file__).resolve().parent
FLAGS = ["-O2", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror",
         "-I", HERE, "-I", tap.ROOT / "compiler"]
SEED = int(os.environ.get("XFOLD_TEST_SEED", "1"))
BUILT = tempfile.TemporaryDirectory(prefix="xfold-test-")


def run_on(isa, *arguments):
    """The instruction sets of one machine share a build."""
    def run(*sources):
        tap.need_isa(isa)
        program = Path(BUILT.name, sources[-1].stem)
        if not program.exists():
            tap.run(*shlex.split(os.environ.get("XFOLD_TEST_CC", "cc")), *FLAGS, *sources, "-lm",
                    "-o", program)
        print(tap.run(program, *arguments, env={**os.environ, "XFOLD_ISA": isa}).stdout, end="",
              file=sys.stderr)
    return run


def run_emulated(platform):
    def run(*sources):
        if platform.lack():
            raise tap.Skip(platform.lack())
        tap.run(*platform.compiler, *FLAGS, *sources, "-lm", "-o", "test.exe")
        print(tap.run(*platform.launcher, "./test.exe").stdout, end="", file=sys.stderr)
    return run


def check_positions(run):
    kernels = cases.CHOSEN * (SEED == 1) + cases.random_cases(SEED, 16)
    Path("kernels.xf").write_text(cases.program(kernels))
    tap.run(tap.XFOLD, "compile", "kernels.xf", "-o", "kernels.c", "--standalone")
    Path("cases.c").write_text(cases.table(kernels, "kernels.c"))
    run("cases.c", HERE / "positions.c")


def chosen_layouts(count):
    return layouts.CHOSEN * (SEED == 1) + layouts.random_layouts(SEED, count)


def check_records(run):
    kernels = chosen_layouts(8)
    Path("kernels.xf").write_text(layouts.program(kernels))
    tap.run(tap.XFOLD, "compile", "kernels.xf", "-o", "kernels.c", "--standalone")
    Path("layouts.c").write_text(layouts.table(kernels, generated=True))
    run("kernels.c", "layouts.c", HERE / "records.c")


def check_library(backend, isa):
    def test(_):
        tap.need_isa(isa)
        if backend not in os.environ["XFOLD_TEST_BACKENDS"].split():
            raise tap.Skip(f"there is no {backend}")
        library = Path(os.environ["XFOLD_TEST_LIBRARY"])
        Path("frames.xf").write_text(layouts.FRAMES)
        Path("layouts.c").write_text(layouts.table(chosen_layouts(40), generated=False))
        run_on(isa, backend)("-I", tap.ROOT / "compiler/include", "layouts.c", HERE / "records.c",
                             "-Wl,--no-as-needed", library, f"-Wl,-rpath,{library.parent}",
                             HERE / "library.c")
    return f"library_{backend}_{isa}_records_are_as_documented", test


def check_waves(run):
    tap.run(tap.XFOLD, "compile", HERE / "waves.xf", "-o", "kernels.c", "--standalone")
    run("kernels.c", HERE / "waves.c")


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
