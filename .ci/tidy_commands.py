"""Prints a compilation database with one command for each file: tidy_commands.py BUILD FILE...

Meson's own has several for a file that is built more than once, and none for a file that a script
or another build system compiles. Those find their generated headers in BUILD/headers.
"""

import json
import os
import sys
from pathlib import Path


def plain_command(build: Path, file: Path) -> dict[str, object]:
    def seen_from_build(path: Path | str) -> str:
        return os.path.relpath(path, build)

    language = ["clang", "-std=c11"] if file.suffix == ".c" else ["clang++", "-std=c++17"]
    includes = [f"-I{seen_from_build(folder)}" for folder in ("compiler", "runtime", "tests")]
    return {
        "directory": str(build),
        "file": seen_from_build(file),
        "arguments": [*language, "-D_XOPEN_SOURCE=700", "-Wall", "-Wextra", "-Iheaders", *includes,
                      "-c", seen_from_build(file)],
    }


def main(build: Path, *files: Path) -> None:
    known = {(build / entry["file"]).resolve(): entry
             for entry in json.loads((build / "compile_commands.json").read_text())}
    print(json.dumps([known.get(file) or plain_command(build, file) for file in files]))


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
