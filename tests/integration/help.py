"""Keeps the man page and bash completion in step with --help."""

import re
from pathlib import Path

import tap

OPTION = re.compile(r"^  (?:(-\w), |    )(--[\w-]+)(?: (\S+))?", re.MULTILINE)


def commands():
    listing = tap.run(tap.XFOLD, "--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return [line.split()[0] for line in listing.splitlines()]


def options(command):
    """Each is a letter or "", a name, and what its value is called or ""."""
    found = OPTION.findall(tap.run(tap.XFOLD, command, "--help").stdout)
    assert found
    return found


def man_sections():
    page = (tap.ROOT / "compiler/install/xfold.1").read_text().replace("\\-", "-")
    parts = re.split(r"^\.S[HS] (.*)\n", page, flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2]))


def described_in(section):
    """The options that head a paragraph."""
    headings = " ".join(re.findall(r"^\.TP\n(.*)", section, re.MULTILINE))
    return set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", re.sub(r"\\f.", " ", headings)))


def test_the_man_page_has_the_commands_and_options_of_help(_):
    sections = man_sections()
    assert [name for name in sections if name.islower()] == commands()
    for command in commands():
        offered = {word for letter, name, _ in options(command) for word in (letter, name) if word}
        described = described_in(sections[command]) | {"-h", "--help"}
        if "--from" in offered:
            described |= described_in(sections["PATHS"])
        if "--option" in offered:
            described |= described_in(sections["FILES"])
        assert described == offered, f"{command}: {described ^ offered}"
        for _, _, value in options(command):
            for choice in value.split("|") if "|" in value and value.islower() else []:
                assert choice in sections[command] + sections["PATHS"], f"{command}: {choice}"


def complete(*words):
    script = '. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));' \
             '_xfold "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[*]}"'
    completion = tap.ROOT / "compiler/install/xfold.bash"
    result = tap.run("bash", "-c", script, "-", completion, tap.XFOLD, *words)
    assert not result.stderr, result.stderr
    return result.stdout.split()


def test_completion_has_the_commands_and_options_of_help(_):
    assert complete("") == [*commands(), "--help", "--version"]
    for command in commands():
        assert complete(command, "--") == [name for _, name, _ in options(command)]
        for _, name, value in options(command):
            if "|" in value:
                assert complete(command, name, "") == [c for c in value.split("|") if c.islower()]


def test_completion_knows_conventions(_):
    assert complete("matrix", "--from", "unr") == ["unreal", "unreal_asset"]
    assert complete("matrix", "--as", "=", "openg") == ["opengl", "opengl_clip"]
    assert complete("conventions", "nif") == ["nifti"]


def test_completion_knows_the_names_in_a_file(_):
    Path("a.xf").write_text("frame base : ros; param pan : deg\nframe head : ros in base\n"
                            "chain down = head -> base\n")
    Path("a.urdf").write_text('<robot name="r"><link name="left/foot"/></robot>')
    assert complete("matrix", "a.xf", "--to", "") == ["base", "head"]
    assert complete("matrix", "a.xf", "--chain", "") == ["down"]
    assert complete("matrix", "a.xf", "--set", "") == ["pan="]
    assert complete("explain", "a.urdf", "--from", "") == ["left/foot"]
    Path("b.xf").write_text('import "a.urdf"\n')
    assert complete("pose", "--from=left/foot", "b.xf", "--to", "") == ["left/foot"]


def test_completion_leaves_file_names_to_bash(_):
    assert complete("compile", "-o", "") == []


tap.main()
