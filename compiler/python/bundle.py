"""Copies the shared libraries that some Linux binaries need into a folder, for the wheel to hold.

    bundle.py FOLDER BINARY...
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

# Every Linux has these, and a second copy of one would clash with the first.
SYSTEM = re.compile(r"(ld-|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|z)[.-])")


def main(folder: str, *binaries: str) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    Path(folder).mkdir()
    listing = subprocess.check_output(["ldd", *binaries], text=True)
    for name, place in re.findall(r"^\s*(\S+) => (/.*) \(0x", listing, re.MULTILINE):
        if not SYSTEM.match(Path(name).name):
            shutil.copyfile(place, Path(folder, name))


if __name__ == "__main__":
    main(*sys.argv[1:])
