"""The command and the libraries as MinGW builds them, in XFOLD_WINDOWS_BUILD, run under Wine."""

import os
import re
import shutil
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np

import tap
import wine

HERE = Path(__file__).resolve().parent
FRAMES = "frame body : ros; frame camera : opencv in body\n"
KERNEL = "kernel many : body -> camera { points; threads }\n"
TO_OPENCV = ["apply", "--from", "ros", "--to", "opencv"]


def built(name):
    if "XFOLD_WINDOWS_BUILD" not in os.environ:
        raise tap.Skip("XFOLD_WINDOWS_BUILD is not set")
    return Path(os.environ["XFOLD_WINDOWS_BUILD"], name)


def xfold(*words, **options):
    return wine.run(built("compiler/cli/xfold.exe"), *words, **options)


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def files():
    return {str(file): file.read_bytes() for file in Path().rglob("*") if file.is_file()}


def in_opencv(points):
    return np.column_stack([-points[:, 1], -points[:, 2], points[:, 0], points[:, 3]])


def test_imports_go_by_backslashes_drives_and_other_scripts(_):
    write("общие/frames.xf", FRAMES)
    write("装置/rig.xf", f'import "../общие/frames.xf"\nimport "../ОБЩИЕ/Frames.xf"\n'
          f'import "{wine.path("общие/frames.xf").replace(chr(92), "/")}"\n'
          "assert body -> camera maps point (1, 2, 3) to (-2, -3, 1)\n")
    for name in "装置\\rig.xf", wine.path("装置/rig.xf"):
        assert "checked 1 assertion" in xfold("check", name).stdout
    write("装置/rig.xf", 'import "нет.xf"\n')
    assert "cannot read `装置\\нет.xf`" in xfold("check", "装置\\rig.xf", status=1).stderr


def test_a_folder_of_files_is_read(_):
    write("модель/cameras.txt", "1 PINHOLE 640 480 500 500 320 240\n")
    write("модель/images.txt", "1 1 0 0 0 1 2 3 1 a.jpg\n\n")
    said = xfold("matrix", "модель\\", "--from", "world", "--to", "a.jpg").stdout
    assert np.loadtxt(said.splitlines())[:3, 3].tolist() == [1, 2, 3]


def test_compile_writes_its_files_in_other_folders(_):
    write("общие/frames.xf", FRAMES)
    write("装置/rig.xf", 'import "../общие/frames.xf"\n' + KERNEL)
    Path("out").mkdir()
    xfold("compile", wine.path("装置/rig.xf"), "-o", "out\\rig.c", "--header", "общие\\rig.h",
          "--depfile", "rig.d")
    assert '#include "../общие/rig.h"' in Path("out/rig.c").read_text()
    words = Path("rig.d").read_text().split()
    assert words[:3] == ["out/rig.c:", "\\", f"Z:{Path.cwd()}/装置/rig.xf"]


def test_the_examples_compile_as_they_do_here(_):
    """Folding leans on the C library's fma, sine and printf, and MinGW has its own."""
    sources = sorted(tap.ROOT.glob("examples/*/*.xf"))
    assert sources
    for source in sources:
        tap.run(tap.XFOLD, "compile", source, "-o", "gen.c")
        native = files()
        xfold("compile", wine.path(source), "-o", "gen.c")
        assert files() == native, source


def test_folding_keeps_twice_a_doubles_digits(_):
    """Each claim is the rounding error of a product, which Fraction gives exactly."""
    pairs = np.random.default_rng(1).uniform(1, 2, (60, 2)).tolist()
    write("rig.xf", "frame a : ros\n" + "".join(
        f"frame b{i} : ros in a {{ translate ({Decimal(x)} * {Decimal(y)} - {Decimal(x * y)}) "
        f"* 1e16 * 1 m up }}\nassert b{i} -> a maps point (0, 0, 0) to "
        f"(0, 0, {float((Fraction(x) * Fraction(y) - Fraction(x * y)) * 10**16)}) within 1e-9\n"
        for i, (x, y) in enumerate(pairs)))
    assert "checked 60 assertions" in xfold("check", "rig.xf").stdout


def test_apply_replaces_its_input(_):
    """The larger file is shared among threads."""
    for count in 100, 600_000:
        points = np.random.default_rng(count).normal(size=(count, 4)).astype("f4")
        points.tofile("点.raw")
        xfold(*TO_OPENCV, "-i", "点.raw", "-o", ".\\点.RAW", "--format", "raw", "--stride", 16)
        name, = files()
        assert np.array_equal(np.fromfile(name, "f4").reshape(-1, 4), in_opencv(points))
        os.remove(name)


def test_the_standard_streams_are_binary(_):
    points = np.frombuffer(b"\r\n\x1a?\n\n\r@\x1a\r\nA\r\n\x1a\n" * 3, "f4").reshape(-1, 4)
    result = subprocess.run(["wine", built("compiler/cli/xfold.exe"), *TO_OPENCV, "-i", "-", "-o",
                             "-", "--format", "raw", "--stride", "16"], env=wine.environment(),
                            input=points.tobytes(), capture_output=True, check=True)
    assert result.stdout == in_opencv(points).tobytes()


def test_a_failure_changes_nothing(_):
    write("rig.xf", FRAMES)
    write("bad.xyz", "1 2 3\n" * 50_000 + "1 2 oops\n")
    write("old.xyz", "4 5 6\n")
    before = files()
    path = ["apply", "rig.xf", "--from", "body", "--to", "camera"]
    assert "oops" in xfold(*path, "-i", "bad.xyz", "-o", "old.xyz", status=1).stderr
    assert "output-is-input" in xfold(*path, "-i", "old.xyz", "-o", "RIG.XF", status=1).stderr
    assert "No such file" in xfold(*path, "-i", "old.xyz", "-o", "no\\a.xyz", status=1).stderr
    xfold(*path, "-i", "old.xyz", "-o", "NUL")
    assert files() == before


def test_the_dll_exports_what_the_header_declares(_):
    table = tap.run("x86_64-w64-mingw32-objdump", "-p", built("compiler/api/libxfold-0.dll")).stdout
    header = (tap.ROOT / "compiler/include/xfold.h").read_text()
    declared = set(re.findall(r"^XFOLD_API [^(]*?(\w+)\(", header, re.MULTILINE))
    assert declared and set(re.findall(r"^\s+\[ *\d+\] (\w+)$", table, re.MULTILINE)) == declared
    assert not re.search(r"DLL Name: lib", table), "it needs one of MinGW's own"


def test_the_dll_is_a_good_guest(_):
    write("装置/rig.xf", FRAMES + KERNEL + "frame tilted : ros in body {\n"
          "rotate 10.1 deg about y; translate (0.1, 1 / 3, 0.7) m }\n"
          "kernel tilt : tilted -> camera { points; type f64 }\n")
    shutil.copy(built("compiler/api/libxfold-0.dll"), ".")
    tap.run(wine.COMPILER, "-D__USE_MINGW_ANSI_STDIO", "-I", tap.ROOT / "compiler/include",
            HERE / "user.c", built("compiler/api/libxfold.dll.a"))
    tap.run(tap.XFOLD, "compile", "装置/rig.xf", "-o", "rig.c")
    said = wine.run("a.exe", env={"XFOLD_THREADS": "3"}).stdout
    assert said == "2000000\n" + Path("rig.c").read_text()


def test_the_pool_shares_a_job(_):
    tap.run(wine.COMPILER, "-I", tap.ROOT / "runtime", HERE / "pool.c",
            built("runtime/libxfold-rt.a"))
    wine.run("a.exe", env={"XFOLD_THREADS": "3"})


with wine.server():
    tap.main()
