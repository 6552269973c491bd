"""Runs clang-tidy on every processor: tidy.py BUILD FILE...

Its analyser takes seconds for a file, so a pass is remembered in ~/.cache/xfold/tidy, under a hash
of the linter, its settings, the flags, and the contents of the file and of all that it includes.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "xfold/tidy")
OUTPUT_FLAGS = re.compile(r" -(MD|O\d|c \S+|(MQ|MF|o) \S+)(?= |$)")


def flags_by_file(build: Path) -> dict[Path, list[str]]:
    """Meson has several commands for a file that is built more than once, and any will do."""
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(OUTPUT_FLAGS.sub("", entry["command"]))
        first = next(i for i, word in enumerate(words) if word.startswith("-"))
        flags[(build / entry["file"]).resolve()] = words[first:]
    return flags


def plain_flags(build: Path, file: Path) -> list[str]:
    """For what a script or another build system compiles. Its generated headers are in BUILD."""
    folders = ["compiler", "compiler/include", "runtime", "tests"]
    system = ["--target=x86_64-w64-mingw32", "-Wno-format"] * ("windows" in file.name)
    return ["-std=c11" if file.suffix == ".c" else "-std=c++17", "-D_XOPEN_SOURCE=700", "-Wall",
            "-Wextra", "-Iheaders", "-Itests/bench", *system,
            *(f"-I{os.path.relpath(folder, build)}" for folder in folders)]


@cache
def linter() -> bytes:
    return subprocess.check_output(["clang-tidy", "--version"]) + Path(".clang-tidy").read_bytes()


def files_read(build: Path, file: str, flags: list[str]) -> list[str]:
    """Empty if it does not preprocess."""
    rule = subprocess.run(["clang", *flags, "-D__clang_analyzer__", "-M", file], cwd=build,
                          capture_output=True, text=True)
    return shlex.split(rule.stdout.replace("\\\n", " "))[1:] if rule.returncode == 0 else []


def fingerprint(build: Path, names: list[str], flags: list[str]) -> str:
    digest = hashlib.sha256(linter() + repr([flags, names]).encode())
    for name in names:
        digest.update(hashlib.sha256((build / name).read_bytes()).digest())
    return digest.hexdigest()


def passes(build: Path, known: dict[Path, list[str]], file: Path) -> bool:
    flags = known.get(file) or plain_flags(build, file)
    name = os.path.relpath(file, build)
    read = files_read(build, name, flags)
    key = fingerprint(build, read, flags)
    if read and (PASSED / key).exists():
        return True
    # Huge pages save the analyser a seventh of its time.
    result = subprocess.run(["clang-tidy", "--quiet", name, "--", *flags], cwd=build, text=True,
                            env=os.environ | {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"},
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode != 0:
        print(re.sub(r"(?m)^\d+ warnings? generated\.\n", "", result.stdout), end="", flush=True)
    elif read and key == fingerprint(build, read, flags):  # or it was edited meanwhile
        (PASSED / key).touch()
    return result.returncode == 0


def main(build: Path, *files: Path) -> bool:
    PASSED.mkdir(parents=True, exist_ok=True)
    slowest_first = sorted(files, key=lambda file: (file.suffix == ".c", -file.stat().st_size))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return all(list(pool.map(partial(passes, build, flags_by_file(build)), slowest_first)))


if __name__ == "__main__":
    sys.exit(not main(*(Path(argument).resolve() for argument in sys.argv[1:])))
