"""Runs Windows programs: `with wine.server():` round the tests, and `wine.run` in them."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import tap

COMPILER = "x86_64-w64-mingw32-gcc"

# A new prefix takes a quarter of a minute to make, so it is kept.
PREFIX = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "xfold/wine")
SETTINGS = {"WINEPREFIX": str(PREFIX), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}


@contextmanager
def server():
    """Wine's own processes would hold the pipes of whichever program started them."""
    if not shutil.which("wine"):
        yield
        return
    PREFIX.parent.mkdir(parents=True, exist_ok=True)
    with subprocess.Popen(["wine", "cmd", "/k", "echo ready"], env=os.environ | SETTINGS,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as idler:
        idler.stdout.readline()
        yield


def environment(**more):
    tap.need("wine")
    return os.environ | SETTINGS | more


def run(program, *arguments, env=None, **options):
    return tap.run("wine", program, *arguments, env=environment(**env or {}), **options)


def path(file):
    """As a Windows program sees it."""
    return "Z:" + str(Path(file).absolute()).replace("/", "\\")
