"""Builds the first release from git's history, and shows that what worked with it still does."""

import os
import re
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

import tap

RELEASE = "e9e4382"
LIBRARY, RUNTIME = Path(os.environ["LIBXFOLD_SO"]), Path(os.environ["LIBXFOLD_RT_A"])

# Each of these programs fails unless its kernels give the right numbers: its source, and its rig.
EXAMPLES = {"arm": ("reach.c", "arm.xf"), "drone": ("locate.c", "drone.xf"),
            "unreal": ("export.c", "mesh.xf"), "vulkan": ("uniforms.c", "camera.xf")}

workspace = tempfile.TemporaryDirectory(prefix="xfold-released-")
OLD = Path(workspace.name)


@cache
def configured():
    tap.need("git")
    archive = subprocess.run(["git", "-C", tap.ROOT, "archive", RELEASE], capture_output=True)
    if archive.returncode != 0:
        raise tap.Skip(f"the history with {RELEASE} is not here")
    subprocess.run(["tar", "x", "-C", OLD], input=archive.stdout, check=True)
    tap.run("meson", "setup", "build", "--buildtype=plain", "-Dtests=enabled",
            f"-Djit={os.environ['JIT']}", "-Dshared_llvm=true", cwd=OLD)
    return OLD


def built(target):
    tap.run("ninja", "-C", configured() / "build", target)
    return OLD / "build" / target


@cache
def old_xfold():
    return built("compiler/cli/xfold")


def old_files():
    """The examples, and the files in the manual, which are written to the current folder."""
    yield from sorted(configured().glob("examples/*/*.xf"))
    for page in OLD / "README.md", *sorted(OLD.glob("docs/*.md")):
        for language, text in re.findall(r"(?ms)^```([\w-]+)\n(.*?)^```$", page.read_text()):
            named = re.match(r"(?:#|<!--) ([\w-]+\.(?:xf|urdf))\b", text)
            file = Path(named[1] if named else "unnamed")
            file.write_text(text)
            if language == "xf":
                yield file


def declarations(header):
    """Less its comments, its include guard and its layout."""
    text = re.sub(r"(?s)/\*.*?\*/|//[^\n]*|#ifndef (\w+)\n#define \1\n", "", header.read_text())
    found = re.findall(r"#define .*|typedef struct[^}]*}.*;|^\w[^;{}#]*\);", text, re.MULTILINE)
    return {" ".join(declaration.split()) for declaration in found}


def test_its_files_compile_to_the_same_declarations(_):
    count = 0
    for file in old_files():
        tap.run(old_xfold(), "compile", file, "-o", "old.c")
        tap.run(tap.XFOLD, "compile", file, "-o", "new.c")
        old = declarations(Path("old.h"))
        assert old <= declarations(Path("new.h")), f"{file}: {old - declarations(Path('new.h'))}"
        count += len(old)
    assert count > 30, "the search has stopped finding declarations"


def test_its_conventions_mean_the_same(_):
    names = re.findall(r"(?m)^convention (\w+)",
                       (configured() / "compiler/resolve/builtin.xf").read_text())
    compared = 0
    for name in names:
        words = ["matrix", "--from", "ros", "--to", name]
        old = subprocess.run([old_xfold(), *words], capture_output=True, text=True)
        if old.returncode == 0:
            new = tap.run(tap.XFOLD, *words)
            assert np.array_equal(*(np.loadtxt(said.stdout.splitlines()) for said in (old, new)))
            compared += 1
    assert compared > 10


def test_its_flags_remain(_):
    commands = re.findall(r"(?m)^  ([a-z]+)  ", tap.run(old_xfold(), "--help").stdout)
    assert "compile" in commands
    for command in commands:
        old, new = (set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", tap.run(x, command, "-h").stdout))
                    for x in (old_xfold(), tap.XFOLD))
        assert old <= new, f"{command} has lost {old - new}"


def run_example(name, xfold):
    """With the code that this command generates, and today's runtime."""
    program, rig = (configured() / "examples" / name / file for file in EXAMPLES[name])
    tap.run(xfold, "compile", rig, "-o", f"{rig.stem}.c")
    tap.run("cc", "-Wall", "-Werror", "-I.", "-I", tap.ROOT / "runtime", program, f"{rig.stem}.c",
            RUNTIME, "-pthread", "-lm")
    tap.run("./a.out")


def test_its_examples_work_with_todays_generated_code(_):
    for name in EXAMPLES:
        run_example(name, tap.XFOLD)


def test_its_generated_code_works_with_todays_runtime(_):
    for name in EXAMPLES:
        run_example(name, old_xfold())


def run_with_todays_library(program, *arguments):
    env = os.environ | {"LD_LIBRARY_PATH": str(LIBRARY.parent), "LD_BIND_NOW": "1"}
    assert f"{LIBRARY.parent}/libxfold.so.0" in tap.run("ldd", program, env=env).stdout
    return tap.run(program, *arguments, env=env).stdout


def test_a_program_linked_to_its_library_runs_with_todays(_):
    tool = built("examples/jit_tool/jit_tool")
    assert run_with_todays_library(tool, "blender", "unreal_asset", 1, 2, 3) == "100 -200 300\n"


def test_its_own_tests_of_kernels_pass_with_todays_library(_):
    """But for the one that poses as a later caller, with bytes that now have a meaning."""
    suite = built("tests/library/kernels")
    source = (OLD / "tests/library/kernels.c").read_text()
    names = re.findall(r"\bTEST\((?!a_later_caller)(\w+)", source)
    assert names
    for name in names:
        assert f"ok 1 - {name}" in run_with_todays_library(suite, name)


def test_its_python_example_runs_with_todays_library(_):
    example = configured() / "examples/python/lidar_to_world.py"
    old = tap.run(sys.executable, example, built("compiler/api/libxfold.so.0.1.0")).stdout
    assert old and tap.run(sys.executable, example, LIBRARY).stdout == old


def test_its_symbols_remain_in_their_versions(_):
    listed = (configured() / "tests/library/libxfold.symbols").read_text().split()
    assert listed and set(listed) <= set(tap.run("nm", "-D", LIBRARY).stdout.split())


with workspace:
    tap.main()
