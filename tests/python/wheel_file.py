"""The package as pip installs it, in fresh environments away from the checkout.

It is built without optimisation, and with paths that let ccache serve the second build.
"""

import importlib.util
import os
import shutil
import sys
from pathlib import Path

import tap

ENVIRONMENT = {name: value for name, value in os.environ.items()
               if not name.startswith(("PYTHON", "XFOLD_"))} | {"CCACHE_BASEDIR": "/"}
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]
LLVM_CONFIGS = ["llvm-config", *(f"llvm-config-{release}" for release in range(14, 23))]

PROJECT = """
import sys, numpy as np, xfold
scan = np.fromfile(sys.argv[2], "<f4").reshape(-1, 4)
path = xfold.load(sys.argv[1], size=(1224, 370)).path("velodyne", "cam2.rectified.image")
for _ in range(10):
    uvd, indices = path.visible(scan[:, :3])
print(len(uvd), *path.backends)
"""


def run(*command, **options):
    return tap.run(*command, env=ENVIRONMENT, **options)


def prepare(folder):
    """A repository of the sources as they are now, and an environment."""
    tap.need("git")
    if not importlib.util.find_spec("mesonpy") or not (tap.ROOT / ".git").exists():
        raise tap.Skip("this needs meson-python, and a checkout")
    for name in run("git", "ls-files", "-z", cwd=tap.ROOT).stdout.split("\0"):
        if (tap.ROOT / name).is_file():
            Path("source", name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(tap.ROOT / name, Path("source", name))
    for words in ["init"], ["add", "."], ["commit", "-m", "Copy the sources"]:
        run("git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words, cwd="source")
    run(sys.executable, "-m", "venv", "--system-site-packages", "env")
    return folder / "env/bin"


def settings(folder, jit):
    """An older pip passes on only one argument for Meson, so they go in a file."""
    native = folder / "native.ini"
    native.write_text(f"[project options]\njit = '{jit}'\n[built-in options]\nc_args = ['-O0']\n")
    return [f"--config-settings=setup-args=--native-file={native}",
            "--config-settings=builddir=build"]


def check_installed(programs, backends):
    shutil.rmtree("source")
    assert run(programs / "xfold", "matrix", "--from", "ros", "--to", "unreal").stdout[:3] == "100"
    said = run(programs / "python", "-c", "import xfold; p = xfold.path('ros', 'unity');"
               "print(*[p.points([1, 2, 3]) for _ in range(500)][-1], *p.backends)").stdout
    assert said.split() == ["-2.0", "3.0", "1.0", backends], said
    if os.environ.get("XFOLD_TEST_DATA"):
        said = run(programs / "python", "-c", PROJECT,
                   tap.data("data/calibration/kitti/object_000000.txt"),
                   tap.data("data/kitti/velodyne_000000.bin")).stdout
        assert said.split() == ["20259", backends], said


def test_a_source_archive_makes_a_wheel_that_holds_all_it_needs(folder):
    programs = prepare(folder)
    run(programs / "python", "-c", f"import mesonpy; mesonpy.build_sdist({str(folder)!r})",
        cwd="source")
    run(programs / "pip", "wheel", *OFFLINE, *settings(folder, "auto"),
        *folder.glob("xfold-*.tar.gz"))
    wheel, = folder.glob("xfold-*-abi3-*.whl")
    run(programs / "pip", "install", *OFFLINE, wheel)
    package, = folder.glob("env/lib/python*/site-packages/xfold")
    assert (package / "py.typed").exists()
    for binary, library in ("xfold", "liblzf"), ("_native.abi3.so", "libyaml"):
        listing = run("ldd", package / binary).stdout
        assert f"{package}/libraries/{library}" in listing, listing
    check_installed(programs, "jit" if any(map(shutil.which, LLVM_CONFIGS)) else "portable")


def test_a_git_address_installs_without_llvm(folder):
    programs = prepare(folder)
    run(programs / "pip", "install", *OFFLINE, *settings(folder, "disabled"),
        f"git+file://{folder}/source")
    check_installed(programs, "portable")


tap.main()
