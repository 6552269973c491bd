"""xfold compile and its files: what it writes, and what it leaves alone."""

import os
import resource
import signal
from pathlib import Path

import tap

FRAMES = "frame a : ros; frame b : unity in a\n"
KERNEL = "kernel k : a -> b { points }\n"


def compile_rig(*words, status=0):
    return tap.run(tap.XFOLD, "compile", "rig.xf", *words, status=status)


def write_rig():
    Path("frames.xf").write_text(FRAMES)
    Path("rig.xf").write_text('import "frames.xf"\n' + KERNEL)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_the_header_goes_beside_the_source(_):
    write_rig()
    Path("out.d").mkdir()
    result = compile_rig("-o", "out.d/gen.c")
    assert result.stdout == result.stderr == ""
    assert sorted(os.listdir("out.d")) == ["gen.c", "gen.h"]


def test_a_header_elsewhere_is_found_without_flags(_):
    write_rig()
    os.makedirs("src/deep")
    os.makedirs("include files")
    compile_rig("-o", "src/deep/gen.c", "--header", "include files/k.h", "--standalone")
    tap.run("cc", "-fsyntax-only", "src/deep/gen.c")


def test_the_source_may_go_to_standard_output(_):
    write_rig()
    assert '#include "k.h"' in compile_rig("-o", "-", "--header", "k.h").stdout
    assert "--header" in compile_rig("-o", "-", status=2).stderr


def test_a_failure_changes_nothing(_):
    write_rig()
    outputs = ["-o", "gen.c", "--depfile", "gen.d"]
    compile_rig(*outputs)
    for text, words in [
        (FRAMES + "kernel k : a -> c { points }", outputs),
        (FRAMES + "assert a -> b is rigid\n" + KERNEL, outputs),
        (FRAMES + "kernel k : a -> b { pose wxyz }", outputs),
        (FRAMES + KERNEL.replace("points", "normals"), ["-o", "gen.c", "--header", "no/gen.h"]),
        (FRAMES + KERNEL.replace("points", "normals"), ["-o", "no/gen.c", "--header", "gen.h"]),
        (FRAMES + KERNEL, ["-o", 'quo"te.c']),
        (FRAMES + KERNEL, ["-o", "t\tab.c", "--depfile", "gen.d"]),
    ]:
        Path("rig.xf").write_text(text)
        before = contents()
        assert "error" in compile_rig(*words, status=1).stderr
        assert contents() == before, words


def test_a_full_disk_changes_nothing(_):
    def leave_room_for_the_header_only():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    write_rig()
    compile_rig("-o", "gen.c")
    Path("rig.xf").write_text(FRAMES + KERNEL.replace("points", "normals"))
    before = contents()
    result = tap.run(tap.XFOLD, "compile", "rig.xf", "-o", "gen.c", status=1,
                     preexec_fn=leave_room_for_the_header_only)
    assert "gen.c" in result.stderr and contents() == before


def test_an_input_is_never_replaced(_):
    write_rig()
    os.symlink("frames.xf", "linked.h")
    before = contents()
    for words in (["-o", "./rig.xf"], ["-o", "gen.c", "--header", "frames.xf"],
                  ["-o", "gen.c", "--depfile", "rig.xf"], ["-o", "gen.c", "--header", "linked.h"]):
        assert "would replace the input" in compile_rig(*words, status=1).stderr
    assert "would replace 'linked.h'" in compile_rig("-o", "linked.c", status=1).stderr
    for words in ["-o", "gen.h"], ["-o", "gen.c", "--depfile", "./gen.c"]:
        assert "would be both" in compile_rig(*words, status=2).stderr
    assert contents() == before


def test_a_file_without_kernels_gets_a_warning(_):
    Path("rig.xf").write_text(FRAMES)
    assert compile_rig("-o", "gen.c").stderr.count("warning") == 1


def write_awkward_rig():
    imported = Path("my frames #1", "a $b:c.xf")
    imported.parent.mkdir()
    imported.write_text(FRAMES)
    Path("rig.xf").write_text(f'import "{imported}"\n' + KERNEL)
    for path in imported, Path("rig.xf"):
        os.utime(path, (1e9, 1e9))
    return imported


def edit(path):
    later = Path("gen.c").stat().st_mtime + 5
    os.utime(path, (later, later))


def test_make_reads_the_depfile(_):
    tap.need("make")
    imported = write_awkward_rig()
    Path("Makefile").write_text(
        f"gen.c: rig.xf\n\t'{tap.XFOLD}' compile $< -o $@ --depfile gen.d\n-include gen.d\n")
    tap.run("make")
    tap.run("make", "--question")
    edit(imported)
    tap.run("make", "--question", status=1)
    imported.unlink()
    Path("rig.xf").write_text(FRAMES + KERNEL)
    tap.run("make")


def test_ninja_reads_the_depfile(_):
    tap.need("ninja")
    imported = write_awkward_rig()
    Path("build.ninja").write_text(
        f"rule xfold\n  command = '{tap.XFOLD}' compile $in -o gen.c --depfile gen.d\n"
        "  depfile = gen.d\n  deps = gcc\nbuild gen.c gen.h: xfold rig.xf\n")
    tap.run("ninja")
    assert "no work" in tap.run("ninja").stdout
    edit(imported)
    assert "no work" not in tap.run("ninja", "-n").stdout


tap.main()
