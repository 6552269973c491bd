"""Checks that includes go one way, and that few files meet the operating system.

usage: check_includes.py FILE..., from the top of the checkout
"""

import os
import re
import sys
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path

# A file may include from its own group and from earlier ones. The longest match is its group.
GROUPS = [
    ["runtime/"],
    ["compiler/support/"],
    ["compiler/core/"],
    ["compiler/front/parse/", "grammar/"],
    ["compiler/front/import/"],
    ["compiler/front/"],
    ["compiler/middle/"],
    ["compiler/back/"],
    ["compiler/pipeline."],
    ["compiler/tools/"],
    ["compiler/api/", "compiler/include/"],
]
RANKS = {prefix: rank for rank, group in enumerate(GROUPS) for prefix in group}

# These stand on the public header alone, as anyone's program does.
CLIENTS = ["compiler/cli/", "compiler/python/", "python/"]
PUBLIC_HEADER = "compiler/include/xfold.h"

SYSTEM_HEADER = re.compile(
    r"(sys/.*|windows|io|process|dirent|dlfcn|fcntl|poll|pthread|sched"
    r"|signal|strings|termios|unistd|x?locale)\.h")
MAY_MEET_SYSTEM = [
    "runtime/*",  # which is linked without the rest
    "compiler/support/system_*.c",
    "compiler/cli/system/*",
    "compiler/back/jit/llvm/engine.c",  # in a module of its own, which must start LLVM just once
]

INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')
SEARCHED = ["compiler", "compiler/include", "runtime"]


def group_of(file: str) -> str | None:
    return max((prefix for prefix in [*RANKS, *CLIENTS] if file.startswith(prefix)), default=None)


def locate(name: str, quoted: bool, includer: str) -> str | None:
    """The project's header of that name. One that the build makes goes by its folder."""
    for folder in [os.path.dirname(includer)] * quoted + SEARCHED:
        path = Path(folder, name)
        if path.exists() or (folder == "compiler" and "/" in name and path.parent.is_dir()):
            return os.path.normpath(path)
    return None


def objection(file: str, group: str, name: str, quoted: bool) -> str | None:
    header = locate(name, quoted, file)
    if not header:
        allowed = any(fnmatch(file, pattern) for pattern in MAY_MEET_SYSTEM)
        if SYSTEM_HEADER.fullmatch(name) and not allowed:
            return "the operating system belongs behind system.h"
        return None
    other = group_of(header)
    if group in CLIENTS:
        return None if other == group or header == PUBLIC_HEADER else f"{group} has only xfold.h"
    if other not in RANKS or RANKS[other] > RANKS[group]:
        return f"{group} may not use {other or header}, which comes later"
    return None


def problems(file: str) -> Iterator[str]:
    group = group_of(file)
    if not group:
        yield f"{file}: is in none of the groups that {sys.argv[0]} lists"
        return
    for number, line in enumerate(Path(file).read_text(encoding="utf-8").splitlines(), 1):
        include = INCLUDE.match(line)
        if include and (reason := objection(file, group, include[2], include[1] == '"')):
            yield f"{file}:{number}: includes {include[2]}, but {reason}"


if __name__ == "__main__":
    sys.exit("\n".join(problem for file in sys.argv[1:] for problem in problems(file)) or None)
