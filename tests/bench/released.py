"""Builds the first release from git's history, so that today's xfold can be raced against it."""

import subprocess
from pathlib import Path

RELEASE = "e9e4382"
HERE = Path(__file__).resolve().parent


def run(*command: str | Path) -> None:
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)


def command(folder: Path) -> Path | None:
    """Its xfold command, built once in `folder`; or None without that history."""
    source = folder / "released"
    xfold = source / "build/compiler/cli/xfold"
    if not xfold.exists():
        archive = subprocess.run(["git", "-C", HERE.parents[1], "archive", RELEASE],
                                 capture_output=True)
        if archive.returncode != 0:
            return None
        source.mkdir(exist_ok=True)
        subprocess.run(["tar", "x", "-C", source], input=archive.stdout, check=True)
        run("meson", "setup", source / "build", source, "-Ddebug=false", "-Dtests=disabled",
            "-Djit=disabled")
        run("ninja", "-C", source / "build")
    return xfold


def build_module(folder: Path) -> bool:
    """Writes released.so, as gcc.so is built. It keeps its own copy of both libraries."""
    xfold = command(folder)
    if not xfold:
        return False
    source = folder / "released"
    run(xfold, "compile", HERE / "workloads.xf", "-o", source / "all.c")
    run("gcc", "-O2", "-fPIC", "-shared", "-Wl,-Bsymbolic", f"-I{source}", f"-I{source}/runtime",
        f"-I{source}/compiler/include", HERE / "released_entries.c", HERE / "matrix_entries.c",
        source / "all.c", source / "build/compiler/api/libxfold.a",
        source / "build/runtime/libxfold-rt.a", "-lexpat", "-lm", "-o", folder / "released.so")
    return True
