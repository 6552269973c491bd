"""Runs kernels on any back end, on arrays that a test supplies.

A script that ends with `jobs.main` is run as

    SCRIPT BACKEND FIRST_SEED COUNT COMMAND...

where BACKEND is jit or portable, with the library's runner as COMMAND; c or neon, with a
compiler; or avx512-emulated, with none.
"""

import os
import struct
import subprocess
import sys
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import building
import tap

sys.path.append(str(tap.ROOT / "tests/kernels"))
from platforms import PLATFORMS  # noqa: E402

HERE = Path(__file__).resolve().parent


@dataclass
class Job:
    """A kernel, as it is written after its name, and its records. A batch's are its params."""

    kernel: str
    records: np.ndarray
    result: np.dtype  # of one record
    params: bytes = b""

    def for_runner(self, number):
        return struct.pack("5I", number, len(self.params), self.records[:1].nbytes,
                           self.result.itemsize, len(self.records)) + (
            self.params + self.records.tobytes())

    def call(self, name):
        if "pose" in self.kernel and "jacobian" in self.kernel:  # which takes one record at a time
            number = "double" if self.result.base == np.float64 else "float"
            return ("for (size_t i = 0; i < count; i++) { "
                    f"{number} *both = ({number} *)out + i * {self.result.shape[0]}; "
                    f"{name}((const {name}_params *)in + i, both, both + 7); }}")
        return f"{name}({'params, ' * bool(self.params)}in, out, count);"


def write_program(declarations, jobs, file):
    file.write_text(declarations + "".join(f"\nkernel k{number} : {job.kernel}"
                                           for number, job in enumerate(jobs)))


def build_generated(jobs, file, compiler, bodies=()):
    folder = file.parent
    (folder / "calls.c").write_text("\n".join([
        '#include "kernels.h"', '#include "runner.h"', "static size_t chosen;",
        "bool open_kernel(char **arguments, size_t number) { chosen = number; return arguments; }",
        "void close_kernel(void) {}",
        "void call_kernel(const void *params, const void *in, void *out, size_t count) {",
        "(void)params; switch (chosen) {",
        *(f"case {i}: {job.call(f'k{i}')}\nbreak;" for i, job in enumerate(jobs)), "}}", ""]))
    tap.run(tap.XFOLD, "compile", file, "-o", folder / "kernels.c", *bodies)
    runtime = tap.ROOT / "runtime"
    building.build([*compiler, "-O2", "-Wall", "-Wextra", "-Werror", f"-I{HERE}", f"-I{runtime}"],
                   ["kernels.c", "calls.c", HERE / "runner.c", *runtime.glob("*.c")], "runner",
                   ["-pthread", "-lm"], folder)
    return folder / "runner"


def results_of(command, jobs, isa=""):
    given = b"".join(job.for_runner(number) for number, job in enumerate(jobs))
    run = subprocess.run(command, input=given, capture_output=True,
                         env=os.environ | {"XFOLD_ISA": isa})
    assert run.returncode == 0, run.stderr.decode()
    starts = np.cumsum([0] + [len(job.records) * job.result.itemsize for job in jobs])
    return [np.frombuffer(run.stdout, job.result, len(job.records), start)
            for job, start in zip(jobs, starts)]


def run_portable(runner, declarations, job):
    """One job, in the current folder."""
    write_program(declarations, [job], Path("kernels.xf"))
    return results_of([runner, "portable", "kernels.xf"], [job])[0]


def tests_of(cases, backend, command, folder):
    jobs = [job for case in cases for job in case.jobs]
    file = folder / "kernels.xf"
    write_program("\n".join(case.declarations for case in cases), jobs, file)

    @cache
    def runner():
        if backend in ("jit", "portable"):
            return [*command, backend, file]
        if backend == "c":
            return [build_generated(jobs, file, command, building.runnable_bodies())]
        if backend == "avx512-emulated":
            emulated = PLATFORMS[backend]
            return [build_generated(jobs, file, emulated.compiler, emulated.bodies)]
        tap.need(command[0], "qemu-aarch64")
        return ["qemu-aarch64", build_generated(jobs, file, [*command, "-static"])]

    @cache
    def results(isa):
        return dict(zip(map(id, jobs), results_of(runner(), jobs, isa)))

    def test(isa, case, _):
        if backend != "neon":
            tap.need_isa(isa)
        case.check(*(results(isa)[id(job)] for job in case.jobs))

    isas = {"portable": ["scalar"], "neon": ["neon"], "avx512-emulated": ["avx2"],
            "jit": [isa for isa in tap.ISAS if isa != "sse2"]}.get(backend, tap.ISAS)
    return [(f"{backend}, {isa}: {case}", partial(test, isa, case))
            for isa in isas for case in cases]


def main(make_case):
    """A case is made from a seed. It has `declarations`, `jobs`, and `check` for their results."""
    backend, first_seed, count, *command = sys.argv[1:]
    del sys.argv[1:]  # which tap would take for the names of tests
    cases = [make_case(int(first_seed) + i) for i in range(int(count))]
    with TemporaryDirectory(prefix="xfold-test-") as folder:
        tap.main(tests_of(cases, backend, command, Path(folder)))
