#!/usr/bin/python3
"""Holds a back end's kernels to the reference, on random programs. Speaks TAP.

Each seed is one program, so a failure names all that is needed to see it again:

    tests/kernels/run.py show --seeds 1234
    tests/kernels/run.py c --seeds 1234 --keep /tmp/case
    tests/kernels/run.py c --cc clang --seeds 1000-1200
    tests/kernels/run.py wasm --seeds 1000-1200
    tests/kernels/run.py jit --seeds 1000-5000
"""

import argparse
import contextlib
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).resolve().parent.parent / "support"))
import building  # noqa: E402
from cases import Case, SIZE  # noqa: E402
from platforms import PLATFORMS  # noqa: E402
from tap import ISAS, run  # noqa: E402

HERE = Path(__file__).resolve().parent
RUNTIME = HERE.parent.parent / "runtime"
BATCH = 120  # cases in one program
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"]
C_TYPES = {"f32": "float", "f64": "double", "u16": "uint16_t"}


def signature(case, name):
    """The C type that the language promises, and the members of Call that are its arguments."""
    source, target = C_TYPES[case.in_type], C_TYPES[case.out_type]
    if case.layout == "strided":
        source = target = "void"
    params = [(f"const {name}_params *", "params")] if case.values.params else []
    buffers = [(f"const {source} *", "in"), (f"{target} *", "out")]
    if case.layout == "planar":
        buffers = [(kind + "const *", member) for kind, member in buffers]
    count = [("size_t", "count")]
    return {"records": params + buffers + count,
            "raster": params + buffers + count + [("size_t", "height"), ("size_t", "row_bytes")],
            "single": params + buffers[1:],
            "batch": [(f"const {name}_params *", "in")] + buffers[1:] + count}[case.shape]


def adaptor(case, name):
    """Calls a kernel for the runner. What the header says of it is checked as this compiles."""
    types, members = zip(*signature(case, name))
    lines = [f"static void call_{name}(const Call *call) {{",
             f"    void (*const kernel)({', '.join(types)}) = {name};",
             f"    kernel({', '.join('call->' + member for member in members)});", "}"]
    facts, offset = [], 0
    for param in case.values.params:
        facts.append(f"offsetof({name}_params, {param.name}) == {offset}")
        offset += len(param.sample()) * SIZE[case.type]
    facts += [f"sizeof({name}_params) == {offset}"] if offset else []
    if case.reverses_winding() is not None:
        facts.append(f"{name.upper()}_REVERSES_WINDING == {case.reverses_winding():d}")
    return lines + [f'_Static_assert({fact}, "{fact}");' for fact in facts]


def write_entries(cases, file):
    kernels = [(case, name) for case in cases for name in case.kernels()]
    lines = ['#include "kernels.h"', '#include "runner.h"']
    lines += [line for case, name in kernels for line in adaptor(case, name)]
    lines += ["const Entry entries[] = {", *(f'{{"{n}", call_{n}}},' for _, n in kernels), "{0}};"]
    file.write_text("\n".join(lines) + "\n")


def build_generated(options, cases, folder):
    """Returns, for each instruction set, its name and the command that runs it."""
    write_entries(cases, folder / "entries.c")
    other = PLATFORMS.get(options.backend)
    compiler = other.compiler if other else shlex.split(options.cc)
    flags = [*compiler, "-O2", *WARNINGS, f"-I{RUNTIME}", f"-I{HERE / 'runner'}"]
    if options.sanitize != "none":
        flags += [f"-fsanitize={options.sanitize}", "-fno-sanitize-recover=all"]
    sources = [HERE / "runner" / f"{name}.c"
               for name in ("case", "generated", "main", "system", "trial", "trials")]
    sources += [*RUNTIME.glob("*.c"), "kernels.c", "entries.c"]
    libraries = other.libraries if other else ["-pthread", "-lm"]
    building.build(flags, sources, "runner.exe", libraries, folder)
    return [(isa, [*(other.launcher if other else []), folder / "runner.exe", "cases", isa])
            for isa in (other.isas if other else ISAS)]


def outcomes(isa, command, cases, folder):
    """What the runner says of each case. After a crash it starts again with the next."""
    environment = dict(os.environ, XFOLD_THREADS="3", **({"XFOLD_ISA": isa} if isa else {}))
    while cases:
        (folder / "cases").write_text("".join(case.for_runner() for case in cases))
        result = subprocess.run(list(map(str, command)), capture_output=True, text=True,
                                env=environment, cwd=folder, check=False)
        said = [line.partition(" ")[2] for line in result.stdout.splitlines()]
        if result.stdout.startswith("skip "):
            yield None, said[0]
            return
        assert said and (result.returncode == 0 or said[-1] != "ok"), (
            f"the runner gave status {result.returncode}\n{result.stderr}")
        if result.returncode != 0:
            said[-1] += "\n" + result.stderr[:3000]
        yield from zip(cases, said)
        cases = cases[len(said):]


class Tap:
    def __init__(self):
        self.count, self.failures = 0, 0

    def result(self, title, problem=None):
        self.count += 1
        self.failures += problem is not None
        print(f"{'ok' if problem is None else 'not ok'} {self.count} - {title}")
        for line in (problem or "").splitlines():
            print("#", line)
        sys.stdout.flush()


def bodies(options):
    if options.backend in PLATFORMS:
        return PLATFORMS[options.backend].bodies
    return [] if options.every_body else building.runnable_bodies()


def accepted(options, cases, folder, tap):
    """Writes and compiles the program, less any case that xfold wrongly rejects."""
    def check(these):
        (folder / "kernels.xf").write_text("\n".join(case.program() for case in these))
        run(options.xfold, "compile", folder / "kernels.xf", "-o", folder / "kernels.c",
            *bodies(options))
        return these
    try:
        return check(cases)
    except AssertionError:
        good = []
        for case in cases:
            try:
                good += check([case])
            except AssertionError as failure:
                tap.result(f"seed {case.seed} is accepted", str(failure)[:3000])
        return check(good)


def test_batch(options, seeds, folder, tap):
    cases = accepted(options, [Case(seed, seed % options.large_every == 0) for seed in seeds],
                     folder, tap)
    if options.backend in ("jit", "portable"):
        commands = [(None, [options.runner, folder / "cases", options.backend,
                            folder / "kernels.xf"])]
    else:
        commands = build_generated(options, cases, folder)
    for isa, command in commands:
        for case, said in outcomes(isa, command, cases, folder):
            where = isa or options.backend
            if case:
                tap.result(f"seed {case.seed}, {where}: {case.summary()}",
                           None if said == "ok" else said)
            else:
                tap.result(f"{where} # SKIP {said}")


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    build = HERE.parent.parent / "build"
    parser.add_argument("backend", choices=["c", *PLATFORMS, "jit", "portable", "show"])
    parser.add_argument("--seeds", default="0-99", metavar="FIRST[-LAST]")
    parser.add_argument("--large-every", type=int, default=20, metavar="N",
                        help="also try one seed in N on enough records for streaming stores")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the files here")
    parser.add_argument("--cc", default="cc")
    parser.add_argument("--every-body", action="store_true",
                        help="also compile the bodies that this machine cannot run")
    parser.add_argument("--sanitize", default="none", metavar="KINDS")
    parser.add_argument("--xfold", default=build / "compiler/cli/xfold")
    parser.add_argument("--runner", default=build / "tests/kernels/library-runner")
    options = parser.parse_args()
    options.runner = Path(options.runner).resolve()
    return options


def main():
    options = parse_options()
    limits = [int(limit) for limit in options.seeds.split("-")]
    seeds = range(limits[0], limits[-1] + 1)
    if options.backend == "show":
        print("\n".join(Case(seed).program() for seed in seeds), end="")
        return 0
    other = PLATFORMS.get(options.backend)
    lack = other.lack() if other else None
    if options.backend == "c" and not shutil.which(shlex.split(options.cc)[0]):
        lack = f"{options.cc} is not installed"
    if lack:
        print(f"1..0 # SKIP {lack}")
        return 0
    os.environ.update(other.settings if other else {})
    tap = Tap()
    session = other.session if other else contextlib.nullcontext
    with tempfile.TemporaryDirectory() as temporary, session():
        folder = options.keep or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        for start in range(0, len(seeds), BATCH):
            batch = seeds[start:start + BATCH]
            try:
                test_batch(options, batch, folder, tap)
            except AssertionError as failure:
                tap.result(f"seeds {batch[0]} to {batch[-1]}", str(failure)[:3000])
    print(f"1..{tap.count}")
    return 1 if tap.failures else 0


if __name__ == "__main__":
    sys.exit(main())
