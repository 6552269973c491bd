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


def copy_licence(library: Path, folder: str) -> None:
    """Their licences ask that the notice go with them. Only Debian's way to find it is known."""
    if not shutil.which("dpkg-query"):
        return
    owner = subprocess.run(["dpkg-query", "--search", f"*/{library.resolve().name}"],
                           capture_output=True, text=True).stdout.partition(":")[0]
    notice = Path("/usr/share/doc", owner, "copyright")
    if owner and notice.exists():
        shutil.copyfile(notice, Path(folder, f"{library.name}.copyright"))


def main(folder: str, *binaries: str) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    Path(folder).mkdir()
    listing = subprocess.check_output(["ldd", *binaries], text=True)
    for name, place in re.findall(r"^\s*(\S+) => (/.*) \(0x", listing, re.MULTILINE):
        if not SYSTEM.match(Path(name).name):
            shutil.copyfile(place, Path(folder, name))
            copy_licence(Path(place), folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
