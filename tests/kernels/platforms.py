"""The other platforms that generated C is built for and run on."""

import contextlib
import os
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

import tap
import wine


@dataclass
class Platform:
    compiler: list
    launcher: list
    isas: list
    linker_from: str = None  # the compiler whose libraries a cross-compiling clang links with
    settings: dict = field(default_factory=dict)
    session: object = contextlib.nullcontext
    libraries: tuple = ("-lm",)
    needs_isa: str = "scalar"  # of this machine
    bodies: tuple = ()  # options for `xfold compile`

    def lack(self):
        """What this machine does not have for it, or None."""
        if not tap.has_isa(self.needs_isa):
            return f"this machine has no {self.needs_isa}"
        for tool in self.compiler[0], self.launcher[0], self.linker_from:
            if tool and not shutil.which(tool):
                return f"{tool} is not installed"
        found = subprocess.run([*self.compiler, "-E", "-xc", os.devnull, "-include", "stdio.h"],
                               capture_output=True, check=False)
        return f"{self.compiler[0]} has no C library for it" if found.returncode else None


HERE = Path(__file__).resolve().parent
ARM_GCC = "aarch64-linux-gnu-gcc"
NODE = ["node", "--no-warnings", "--no-turbo-fast-api-calls",
        "--experimental-wasi-unstable-preview1",
        HERE / "wasi.mjs"]
ON_ARM = {"launcher": ["qemu-aarch64"], "isas": ["scalar", "neon"], "linker_from": ARM_GCC,
          "libraries": ("-pthread", "-lm")}
ON_WINDOWS = {"launcher": ["wine"], "linker_from": wine.COMPILER, "settings": wine.SETTINGS,
              "session": wine.server}

PLATFORMS = {
    "neon": Platform([ARM_GCC, "-static"], **ON_ARM),
    "neon-clang": Platform(["clang", "--target=aarch64-linux-gnu", "-static"], **ON_ARM),
    "wasm": Platform(["clang", "--target=wasm32-wasi", "-msimd128"], NODE, ["wasm"]),
    # The body is chosen by the header, whatever the runtime says.
    "avx512-emulated": Platform(
        ["gcc", "-Wno-psabi", "-Wno-unused-function", "-I", HERE / "avx512"], ["env"], ["avx2"],
        libraries=("-pthread", "-lm"), needs_isa="avx2", bodies=("--isa", "avx512")),
    # MinGW's own isnan and printf earn warnings in the runner.
    "wine": Platform([wine.COMPILER, "-Wno-float-conversion", "-Wno-format"], isas=["sse2"],
                     **ON_WINDOWS),
}
