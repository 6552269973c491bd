"""Compiles generated C, which is most of what the tests spend their time on."""

import os
import shutil
from pathlib import Path

import tap

# ccache distrusts a file that was written within the last second.
CACHING = {"CCACHE_DEPEND": "1", "CCACHE_SLOPPINESS": "include_file_mtime,include_file_ctime"}


def runnable_bodies():
    """Options for `xfold compile` that leave out what this machine could only compile."""
    return ["--isa", ",".join(filter(tap.has_isa, tap.ISAS))]


def compiled(compiler, source, folder=Path()):
    """The object, from ccache if the same compiler has had the same text and flags before.

    `compiler` has the flags. For the same to be known in another folder, give paths from `folder`.
    """
    cache = ["ccache"] * ("ccache" not in str(compiler[0]) and bool(shutil.which("ccache")))
    made = f"{Path(source).stem}.o"
    tap.run(*cache, *compiler, "-MD", "-c", source, "-o", made, cwd=folder,
            env=os.environ | CACHING)
    return made


def build(compiler, sources, program, libraries, folder=Path()):
    tap.run(*compiler, *(compiled(compiler, source, folder) for source in sources), "-o", program,
            *libraries, cwd=folder)
