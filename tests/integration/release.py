"""Makes a release archive and installs it. The source is then deleted, and the prefix moved."""

import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

import tap

CROSS = "aarch64-linux-gnu"
EMULATOR = ["qemu-aarch64", "-L", f"/usr/{CROSS}"]

workspace = tempfile.TemporaryDirectory(prefix="xfold installed ")
WORK = Path(workspace.name)
for variable in ("CC", "CXX", "CFLAGS", "LD_LIBRARY_PATH", "PKG_CONFIG_PATH", "MAKEFLAGS"):
    os.environ.pop(variable, None)


@cache
def archive():
    """What `meson dist` makes of the tree as it now stands, committed or not."""
    tap.need("git")
    source = WORK / "checkout"
    shutil.copytree(tap.ROOT, source, ignore=lambda folder, names: [
        name for name in names if Path(folder) == tap.ROOT and name.startswith(("build", ".git"))])
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Release"]):
        tap.run("git", "-c", "user.name=test", "-c", "user.email=", *arguments, cwd=source)
    tap.run("meson", "setup", "build", "-Dtests=disabled", "-Djit=disabled", cwd=source)
    tap.run("meson", "dist", "-C", "build", "--no-tests", "--formats", "gztar", cwd=source)
    made, = source.glob("build/meson-dist/*.tar.gz")
    kept = shutil.move(made, WORK)
    shutil.rmtree(source)
    return kept


def unpack(destination):
    destination.mkdir(parents=True)
    tap.run("tar", "xf", archive(), "--strip-components=1", "-C", destination)


def install(name, *options):
    source, prefix = WORK / f"{name} source", WORK / f"first {name}"
    unpack(source)
    # At the depth and with the flags of the demo's build, so that ccache has the objects.
    tap.run("meson", "setup", "build/plain", f"--prefix={prefix}", "--buildtype=plain",
            "-Dtests=disabled", *options, cwd=source)
    tap.run("meson", "install", "-C", "build/plain", cwd=source)
    shutil.rmtree(source)
    return prefix.rename(WORK / name)


@cache
def prefix():
    return install("native prefix", "-Djit=enabled", "-Dshared_llvm=true")


@cache
def cross_file():
    tap.need(f"{CROSS}-gcc", EMULATOR[0])
    file = WORK / "cross.ini"
    file.write_text(f"[binaries]\nc = '{CROSS}-gcc'\nar = '{CROSS}-ar'\nstrip = '{CROSS}-strip'\n"
                    "pkgconfig = 'pkg-config'\n"
                    "[host_machine]\nsystem = 'linux'\ncpu_family = 'aarch64'\ncpu = 'aarch64'\n"
                    "endian = 'little'\n")
    return file


@cache
def cross_prefix():
    return install("cross prefix", "--cross-file", cross_file(), "-Dcompiler=false")


def environment(libraries=None):
    """The command is on the PATH, and pkg-config knows the libraries of one prefix."""
    folder, = (libraries or prefix()).glob("lib*/**/pkgconfig")
    return os.environ | {"PATH": f"{prefix()}/bin:{os.environ['PATH']}",
                         "PKG_CONFIG_PATH": str(folder)}
