"""The library as files: what it exports, how it finds its JIT module, and its examples."""

import os
import re
import shutil
from pathlib import Path

import tap

SHARED, STATIC, RUNTIME, JIT_TOOL, STATIC_TOOL, MODULE = (
    Path(os.environ[name]) for name in
    ("LIBXFOLD_SO", "LIBXFOLD_A", "LIBXFOLD_RT_A", "JIT_TOOL", "STATIC_JIT_TOOL", "JIT_MODULE"))
HAS_JIT = MODULE.is_file()
HERE = Path(__file__).parent


def defined(*arguments):
    """Less what a sanitizer or the compiler adds, which starts with an underscore."""
    tap.need("nm")
    rows = map(str.split, tap.run("nm", "--defined-only", *arguments).stdout.splitlines())
    return {row[2] for row in rows if len(row) == 3 and row[1] != "A" and row[2][0] != "_"}


def listed(name):
    return set((HERE / name).read_text().split())


def test_the_shared_library_exports_the_committed_list(_):
    assert defined("-D", SHARED) == listed("libxfold.symbols")


def test_the_list_is_what_the_header_declares(_):
    header = (tap.ROOT / "compiler/include/xfold.h").read_text()
    declared = set(re.findall(r"^XFOLD_API [^(]*?(\w+)\(", header, re.MULTILINE))
    assert declared == {name.split("@")[0] for name in listed("libxfold.symbols")}


def test_the_runtime_exports_the_committed_list(_):
    assert defined("-g", RUNTIME) == listed("libxfold-rt.symbols")


def test_the_static_library_keeps_to_its_prefixes(_):
    names = defined("-g", STATIC)
    assert "xfold_load_file" in names
    assert not {name for name in names if not name.startswith(("xf_", "xfold_"))}


def test_only_the_module_links_llvm(_):
    tap.need("readelf")
    for file in SHARED, tap.XFOLD:
        assert "LLVM" not in tap.run("readelf", "-d", file).stdout
    if HAS_JIT:
        assert defined("-D", MODULE) == {"xfold_jit_module"}


def backend_of(tool, **env):
    result = tap.run(tool, "blender", "unreal_asset", 1, 2, 3, 0.5, -4, 1.8, env=os.environ | env)
    assert result.stdout == "100 -200 300\n50 400 180\n", result.stdout
    return result.stderr.removeprefix("converted by the ").strip()


def test_the_c_example(_):
    assert backend_of(JIT_TOOL) == ("JIT" if HAS_JIT else "portable back end")
    assert "unity" in tap.run(JIT_TOOL, "blender", "untiy", 1, 2, 3, status=1).stderr


def need_jit():
    if not HAS_JIT:
        raise tap.Skip("there is no JIT")


def test_a_program_with_the_static_library_finds_the_module_in_its_prefix(folder):
    need_jit()
    for part, file in ("BINDIR", STATIC_TOOL), ("LIBDIR", MODULE):
        place = folder / "first" / os.environ[part].lstrip("/")
        place.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, place)
    (folder / "first").rename(folder / "moved here")
    (folder / "link").symlink_to(folder / "moved here" / os.environ["BINDIR"].lstrip("/")
                                 / STATIC_TOOL.name)
    assert backend_of("link", PATH=str(folder)) == "JIT"


def test_the_shared_library_finds_the_module_beside_it(folder):
    need_jit()
    shutil.copy(SHARED, folder / "libxfold.so.0")
    shutil.copy(MODULE, folder)
    trace = backend_of(JIT_TOOL, LD_LIBRARY_PATH=str(folder), LD_DEBUG="files")
    assert f"calling init: {folder}/./{MODULE.name}" in trace and "converted by the JIT" in trace


def test_the_environment_names_the_module(folder):
    need_jit()
    shutil.copy(MODULE, folder / "other.so")
    assert backend_of(STATIC_TOOL, XFOLD_JIT_MODULE=str(folder / "other.so")) == "JIT"


def test_a_missing_jit_is_an_error_only_when_it_is_demanded(folder):
    (folder / "text.so").write_text("not a library")
    (folder / "in.xyz").write_text("1 2 3\n")
    for module in folder / "missing.so", folder / "text.so", SHARED:
        assert backend_of(JIT_TOOL, XFOLD_JIT_MODULE=str(module)) == "portable back end"
        error = tap.run(tap.XFOLD, "apply", "--from", "ros", "--to", "unity", "-i", "in.xyz", "-o",
                        "out.xyz", "--backend", "jit", status=1,
                        env=os.environ | {"XFOLD_JIT_MODULE": str(module)}).stderr
        assert "error[no-jit]" in error and "portable" in error, error
        assert (module.name if HAS_JIT else "built without") in error, error


tap.main()
