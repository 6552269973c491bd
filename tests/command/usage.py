"""The frame of the command: help, options, and the status of a mistake in them."""

import os
import re

import tap

COMMANDS = ["check", "compile", "matrix", "pose", "explain", "frames", "apply", "view",
            "conventions", "identify"]
PATH = ["--from", "ros", "--to", "unity"]

MISTAKES = [
    ([], "a command is needed"),
    (["matirx"], "did you mean `matrix`"),
    (["--verison"], "did you mean `--version`"),
    (["rig.xf"], "xfold check rig.xf"),
    (["--from", "ros", "matrix"], "a command must come before `--from`"),
    (["help", "nothing"], "no command `nothing`"),
    (["check"], "FILE is missing"),
    (["compile", "rig.xf"], "-o OUT.c is missing"),
    (["compile", "rig.xf", "-output"], "did you mean `--output`"),
    (["compile", "r.xf", "-o", "a", "--header", "b", "--target", "glsl"], "and no header"),
    (["compile", "r.xf", "-o", "a.c", "--isa", "avx2,avx"], "not `avx`"),
    (["matrix"], "PATH is missing"),
    (["matrix", "--from", "ros"], "--to B is missing"),
    (["matrix", "--from", "--to", "ros"], "--from needs a value"),
    (["matrix", "--to", "ros", "--from"], "--from needs a value"),
    (["matrix", "--form", "ros"], "did you mean `--from`"),
    (["matrix", *PATH, "--js"], "did you mean `--json`"),
    (["matrix", *PATH, "--json=yes"], "takes no value"),
    (["matrix", *PATH, "--to", "gltf"], "--to is given twice"),
    (["matrix", *PATH, "--facing", "up"], "`north`, `east`, `south` or `west`"),
    (["matrix", *PATH, "--chain", "c"], "--chain cannot go with"),
    (["matrix", *PATH, "--set", "a=1"], "--set needs the FILE"),
    (["matrix", "--chain", "c"], "--chain needs the FILE"),
    (["matrix", "ros", "unity"], "--from A --to B"),
    (["matrix", "rig.xf", *PATH, "--facing", "north"], "--facing cannot go with FILE"),
    (["matrix", "rig.xf", *PATH, "--set", "a"], "PARAM=NUMBER"),
    (["matrix", "rig.xf", *PATH, "--set", "a=30deg"], "write it bare"),
    (["matrix", "rig.xf", *PATH, "--set", "a=1,"], "is not a number"),
    (["matrix", "rig.xf", *PATH, "--set", "a=1", "--set", "a=2"], "--set a is given twice"),
    (["matrix", *PATH, "--option", "imu=flu"], "--option needs the FILE"),
    (["compile", "rig.xf", "-o", "-", "--header", "a.h", "--print-ir"], "-o must name a file"),
    (["conventions", "--\udcff\u202e\u00e9"], "--<FF><U+202E>\u00e9`"),
    (["conventions", "--\x1b[2J"], "<U+001B>"),
]


def is_refused(words, message):
    def test(_):
        result = tap.run(tap.XFOLD, *words, status=2)
        assert message in result.stderr and not result.stdout, result.stderr
    return f"refuses {words!r}", test


def test_version(_):
    assert tap.run(tap.XFOLD, "--version").stdout == f"xfold {os.environ['XFOLD_VERSION']}\n"


def test_help_lists_every_command(_):
    overview = tap.run(tap.XFOLD, "--help").stdout
    assert re.findall(r"^  (\w+)  ", overview, re.MULTILINE) == COMMANDS
    assert tap.run(tap.XFOLD, "help").stdout == tap.run(tap.XFOLD, "-h").stdout == overview


def test_each_command_has_help_with_an_example(_):
    for command in COMMANDS:
        text = tap.run(tap.XFOLD, command, "--help").stdout
        assert f"usage: xfold {command} " in text
        assert f"xfold {command}" in text.split("Examples:")[1]
        assert tap.run(tap.XFOLD, "help", command).stdout == text


def test_the_manual_names_every_option(_):
    manual = (tap.ROOT / "docs/command.md").read_text()
    for command in COMMANDS:
        text = tap.run(tap.XFOLD, command, "--help").stdout
        for option in re.findall(r"^  (?:-\w,|   ) (--[\w-]+)", text, re.MULTILINE):
            assert option in manual, f"docs/command.md lacks {command} {option}"


def test_options_go_anywhere_and_take_an_equals_sign(folder):
    (folder / "-rig.xf").write_text("frame a : ros; frame b : unity in a\n")
    wanted = tap.run(tap.XFOLD, "matrix", *PATH).stdout
    assert tap.run(tap.XFOLD, "matrix", "--to=b", "./-rig.xf", "--from", "a").stdout == wanted
    assert tap.run(tap.XFOLD, "matrix", "--to=b", "--from=a", "--", "-rig.xf").stdout == wanted


tap.main(is_refused(*mistake) for mistake in MISTAKES)
