"""What a warning or a failed claim does to each command's result and status."""

import json
import os
from pathlib import Path

import tap

FRAMES = "frame a : ros\nframe b : ros in a { translate 1 m up }\n"
FALSE = "assert b -> a maps point (0, 0, 0) to (0, 0, -1)\n"
KERNEL = "kernel k : b -> a { points }\n"
PATH = ["--from", "b", "--to", "a"]


def xfold(text, command, *words, status=0):
    Path("rig.xf").write_text(text)
    return tap.run(tap.XFOLD, command, "rig.xf", *words, status=status)


def test_strict_check_fails_on_a_warning(_):
    assert xfold(FRAMES, "check").stdout.endswith(": ok, 1 warning\n")
    result = xfold(FRAMES, "check", "--strict", status=1)
    assert "warning[nothing-checked]" in result.stderr and "ok" not in result.stdout
    report = json.loads(xfold(FRAMES, "check", "--strict", "--json", status=1).stdout)
    assert (report["ok"], report["errors"], report["warnings"]) == (False, 0, 1)
    xfold(FRAMES + KERNEL, "check", "--strict")


def test_strict_compile_writes_nothing_after_a_warning(_):
    far = "frame a : ros\nframe b : ros in a { translate 5000 km left }\n" + KERNEL
    for text, code in (FRAMES, "no-kernels"), (far, "precision-lost"):
        error = xfold(text, "compile", "-o", "k.c", "--strict", status=1).stderr
        assert f"warning[{code}]" in error and os.listdir() == ["rig.xf"], error
    xfold(far, "compile", "-o", "k.c")
    xfold(FRAMES + KERNEL, "compile", "-o", "k.c", "--strict")


def test_c_that_is_named_like_a_shader_is_doubted(_):
    error = xfold(FRAMES + KERNEL, "compile", "-o", "k.FRAG").stderr
    assert "warning[shader-name]" in error and "--target glsl" in error, error
    assert not xfold(FRAMES + KERNEL, "compile", "-o", "k.frag", "--target", "c").stderr


def test_an_imported_file_is_not_told_to_add_assertions(_):
    Path("r.urdf").write_text('<robot name="r"><link name="a"/></robot>')
    assert not tap.run(tap.XFOLD, "check", "r.urdf", "--strict").stderr


def test_what_helps_to_find_a_mistake_is_still_shown(_):
    for words, shown in [(["explain", *PATH], "b -> a, folded"), (["frames"], "  b  ros"),
                         (["view", "-o", "-"], "</svg>")]:
        result = xfold(FRAMES + FALSE + FALSE, *words, status=1)
        assert shown in result.stdout and "error[assert-maps]" in result.stderr
        assert not xfold(FRAMES + FALSE + FALSE + "frame c : rso\n", *words, status=1).stdout


def test_numbers_are_not(_):
    for command in "matrix", "pose":
        assert not xfold(FRAMES + FALSE, command, *PATH, status=1).stdout


def test_claims_and_other_errors_are_counted_apart(_):
    closing = xfold(FRAMES + FALSE + FALSE + "frame c : rso\n", "check", status=1).stdout
    assert closing.endswith(": 2 failed, 1 other error\n"), closing


def test_the_ir_is_printed_beside_the_code(_):
    printed = xfold(FRAMES + KERNEL, "compile", "-o", "k.c", "--print-ir").stdout
    assert printed.startswith("kernel k:") and "kernel k, for avx2" in printed, printed
    assert "void k(" in Path("k.c").read_text()


tap.main()
