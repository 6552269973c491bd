"""The example projects: copying one, building it, editing what it imports, and building again."""

import os
import shutil
import time
from pathlib import Path

import tap
from release import environment, prefix

# For each example: its program and what that prints; then an edit to a file that it only imports,
# and what it prints after that. The numbers follow from the conventions.
EXAMPLES = {
    "meson": ("survey", "0.25 2.00 1.50", "rover.xf", "1.5)", "1.75)", "0.25 2.00 1.75"),
    "cmake": ("reach", "35.10 19.18 30.00", "crane.urdf", "0 0 30", "0 0 45", "35.10 19.18 45.00"),
    "make": ("export_point", "-1.00 3.00 -2.00", "studio.xf", "blender", "ros", "-2.00 3.00 1.00"),
}
AWKWARD_NAMES = ["a;b|c", "shared frames/at 12:30"]

LIBRARY_USER = r"""
#include <stdio.h>
#include <xfold.h>
int main(void) {
    xfold_report *report = xfold_report_new();
    xfold_path *path = xfold_path_of_conventions("ros", "opencv", NULL, report);
    xfold_kernel *kernel = xfold_kernel_from_path(path, NULL, XFOLD_BACKEND_JIT, report);
    float point[3] = {1, 2, 3};
    if (kernel)
        xfold_kernel_run(kernel, NULL, point, point, 1);
    printf("%s%g %g %g\n", xfold_report_text(report), point[0], point[1], point[2]);
}
"""


def copy_example(name):
    os.chdir(shutil.copytree(tap.ROOT / "examples" / name, Path.cwd() / "my project"))


def edit(name, old, new):
    time.sleep(0.05)  # so that the file is newer than anything built from it
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def build_and_rebuild(name, command, folder="build", emulator=(), env=None):
    program, first, imported, old, new, second = EXAMPLES[name]
    program = Path(folder, program).resolve()
    tap.run(*command, env=env)
    assert tap.run(*emulator, program).stdout.strip() == first
    built = program.stat().st_mtime_ns
    tap.run(*command, env=env)
    assert program.stat().st_mtime_ns == built, "it was rebuilt with nothing changed"
    edit(imported, old, new)
    tap.run(*command, env=env)
    assert tap.run(*emulator, program).stdout.strip() == second


def is_current(shader, rig, target):
    """Whether a shader is what its rig now gives, and so has followed the edit to an import."""
    tap.run(prefix() / "bin/xfold", "compile", rig, "--target", target, "-o", "wanted")
    return Path(shader).read_text() == Path("wanted").read_text()


def follow_an_import(name, command, folder="build"):
    """The import is renamed and then edited, and the build must go on and see the edit."""
    program, first, imported, old, new, second = EXAMPLES[name]
    importer, = (file for file in Path().glob("*.xf") if f'"{imported}"' in file.read_text())
    tap.run(*command, env=environment())
    for moved in AWKWARD_NAMES:
        os.renames(imported, moved)
        edit(importer, imported, moved)
        tap.run(*command, env=environment())
        edit(moved, old, new)
        tap.run(*command, env=environment())
        assert tap.run(Path(folder, program).resolve()).stdout.strip() == second, moved
        imported, old, new, first, second = moved, new, old, second, first
