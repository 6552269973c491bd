"""Builds for macOS without a Mac: clang and a Mach-O linker are real, and the SDK is a stand-in.

So this shows that the flags suit Apple's toolchain, and not that the result runs.
"""

import json
import shlex
import tempfile
from functools import cache
from pathlib import Path

import tap

HEADERS = Path("/usr/aarch64-linux-gnu/include")
LIBRARIES = ["System", "c++", "m", "dl", "pthread", "LLVMCore"]

workspace = tempfile.TemporaryDirectory(prefix="xfold-macos-")
SDK, BUILD = Path(workspace.name, "sdk"), Path(workspace.name, "build")


def write_script(name, cases):
    (SDK / name).write_text(f'#!/bin/sh\ncase " $* " in {cases}\nesac\n')
    (SDK / name).chmod(0o755)


def make_sdk():
    """The libraries are empty, and the linker is told that their symbols will be found later."""
    (SDK / "usr/lib").mkdir(parents=True)
    (SDK / "usr/include").symlink_to(HEADERS)
    for name in LIBRARIES:
        (SDK / f"usr/lib/lib{name}.tbd").write_text(
            "--- !tapi-tbd\ntbd-version: 4\ntargets: [ arm64-macos ]\n"
            f"install-name: /usr/lib/lib{name}.dylib\n...\n")
    tools = tap.run("llvm-config", "--bindir").stdout.strip()
    write_script("llvm-config", f"""
        *--libdir*) echo {SDK}/usr/lib ;;
        *--libs*) echo -lLLVMCore ;;
        *--system-libs*) ;;
        *) exec llvm-config "$@" ;;""")
    # Meson knows Apple's linker by these two answers.
    write_script("ld", f"""
        *" --version "*) echo "ld: unknown option: --version" >&2; exit 1 ;;
        *" -v "*) echo "PROJECT:ld64-711" >&2 ;;
        *) exec {tools}/ld64.lld "$@" -undefined dynamic_lookup ;;""")
    (SDK / "cross.ini").write_text(f"""
[binaries]
c = ['clang', '--target=arm64-apple-macos11', '-isysroot', '{SDK}', '-U__nonnull']
ar = '{tools}/llvm-ar'
pkgconfig = 'pkg-config'
llvm-config = '{SDK}/llvm-config'
[built-in options]
c_link_args = ['--ld-path={SDK}/ld', '-mlinker-version=711']
[host_machine]
system = 'darwin'
cpu_family = 'aarch64'
cpu = 'arm64'
endian = 'little'
""")


@cache
def configure():
    tap.need("clang", "lld", "llvm-config", "llvm-nm")
    if not HEADERS.exists():
        raise tap.Skip("there are no C headers for AArch64")
    make_sdk()
    return tap.run("meson", "setup", BUILD, tap.ROOT, "--cross-file", SDK / "cross.ini",
                   "--buildtype=plain", "-Djit=enabled").stdout


def target_named(pattern):
    targets = json.loads(tap.run("meson", "introspect", BUILD, "--targets").stdout)
    file, = (file for target in targets for file in map(Path, target["filename"])
             if file.match(pattern))
    return file.relative_to(BUILD)


def test_macos_is_asked_for_its_own_declarations(_):
    configure()
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    strict = [entry["command"] for entry in entries if "-D_XOPEN_SOURCE" in entry["command"]]
    assert strict and all("-D_DARWIN_C_SOURCE" in command for command in strict)


def test_the_jit_links_statically_and_exports_one_symbol(_):
    assert ", static" in configure()
    module = target_named("libxfold-jit-*.so")
    tap.run("ninja", "-C", BUILD, module)
    exported = tap.run("llvm-nm", "--extern-only", "--defined-only", "-j", BUILD / module).stdout
    assert exported.split() == ["_xfold_jit_module"]


def test_the_linker_takes_the_flags_of_the_library_and_the_command(folder):
    """One small source takes the place of their objects and libraries."""
    configure()
    (folder / "main.c").write_text("int main(void) { return 0; }\n")
    for pattern in "libxfold.*.dylib", "xfold":
        link = tap.run("ninja", "-C", BUILD, "-t", "commands", "-s", target_named(pattern)).stdout
        words = [word for word in shlex.split(link)
                 if not word.endswith((".o", ".a", ".so", "-force_load"))]
        tap.run(*words, folder / "main.c", "-o", folder / "linked", cwd=BUILD)


with workspace:
    tap.main()
