"""Runs a script's `test_...` functions and speaks TAP: end the script with `tap.main()`.

Each test is given a fresh folder, which is also the current one. In Meson:

    test(NAME, python, args: files(SCRIPT), kwargs: command_test)

Run by hand, a script takes words, and runs the tests whose names hold one of them.
"""

import os
import platform
import shlex
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
XFOLD = os.environ.get("XFOLD_COMMAND")
ISAS = {"x86_64": ["scalar", "sse2", "avx2", "avx512"], "aarch64": ["scalar", "neon"],
        "arm64": ["scalar", "neon"]}.get(platform.machine(), ["scalar"])
CPU_FLAGS = {"avx2": {"avx2", "fma"}, "avx512": {"avx512f", "avx512dq", "avx512bw", "avx512vl"}}


class Skip(Exception):
    """Raised, with the reason, by a test that cannot run here."""


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            raise Skip(f"{program} is not installed")


def has_isa(isa):
    """Whether this machine runs it. ISAS is those that its architecture may have."""
    listing = Path("/proc/cpuinfo")
    flags = set(listing.read_text().split()) if listing.exists() else set()
    return isa in ISAS and CPU_FLAGS.get(isa, set()) <= flags


def need_isa(isa):
    """XFOLD_ISA is only a ceiling, so without this a lower set would be tested in its name."""
    if not has_isa(isa):
        raise Skip(f"this machine has no {isa}")


def data(relative):
    """A file under XFOLD_TEST_DATA, such as "data/urdf/ur5.urdf"."""
    if not os.environ.get("XFOLD_TEST_DATA"):
        raise Skip("XFOLD_TEST_DATA is not set")
    return Path(os.environ["XFOLD_TEST_DATA"], relative)


def run(*command, status=0, **options):
    """Runs a command that must end with `status`; the options are those of subprocess.run."""
    words = [str(word) for word in command]
    result = subprocess.run(words, capture_output=True, text=True, errors="replace", **options)
    assert result.returncode == status, (
        f"{shlex.join(words)} ended with {result.returncode}:\n{result.stdout}{result.stderr}")
    return result


def outcome(number, name, test):
    with tempfile.TemporaryDirectory(prefix="xfold-test-") as folder:
        os.chdir(folder)
        try:
            test(Path(folder))
            return f"ok {number} - {name}"
        except Skip as reason:
            return f"ok {number} - {name} # SKIP {reason}"
        except Exception:
            traceback.print_exc()
            return f"not ok {number} - {name}"
        finally:
            os.chdir(ROOT)


def main(more=()):
    """`more` is further (name, function) pairs, for tests that are made from a table."""
    tests = [(name.removeprefix("test_"), test)
             for name, test in vars(sys.modules["__main__"]).items()
             if name.startswith("test_") and callable(test)] + list(more)
    tests = [(name, test) for name, test in tests if any(w in name for w in sys.argv[1:] or [""])]
    print(f"1..{len(tests)}")
    failed = False
    for number, (name, test) in enumerate(tests, 1):
        line = outcome(number, name, test)
        print(line, flush=True)
        failed |= line.startswith("not")
    sys.exit(failed)
