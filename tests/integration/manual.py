"""Holds the manual to the program: its examples run, its links resolve, it explains every code.

A page's fenced blocks are taken in order, in one folder:

- one whose first line is a comment that holds just a file name is saved under that name;
- `xf` must pass `xfold check`, and `xf-error` must fail it, with the code of any `# error: CODE`;
- `c` must compile if it has a `main`;
- in `console`, each `$ COMMAND` must print the lines under it, where `...` stands for any lines.
"""

import os
import re
import shutil
import subprocess
from functools import partial
from pathlib import Path

import tap

PAGES = sorted([*tap.ROOT.glob("*.md"), *tap.ROOT.glob("docs/*.md"),
                *tap.ROOT.glob("examples/**/*.md")])
BLOCK = re.compile(r"^( *)```([\w-]*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?:#|//|/\*|<!--) ([\w-]+\.\w+)(?: \*/| -->)?\n")
SESSION_STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def use_this_build(folder):
    """An environment in which xfold and its libraries seem to be installed."""
    build = Path(os.environ["XFOLD_BUILD"])
    compiler = folder / "cc"
    compiler.write_text(f'#!/bin/sh\nPATH=${{PATH#*:}} exec {os.environ["XFOLD_CC"]} "$@"\n')
    compiler.chmod(0o755)
    return os.environ | {
        "PATH": f"{folder}:{Path(tap.XFOLD).parent}:{os.environ['PATH']}",
        "CPATH": str(tap.ROOT / "compiler/include"),
        "LD_LIBRARY_PATH": str(build / "compiler/api"),
    }


def run_session(session, environment):
    steps = SESSION_STEP.findall(session)
    assert steps, "a console block has no `$ COMMAND`"
    for command, expected in steps:
        result = subprocess.run(["bash", "-o", "pipefail", "-c", command], env=environment,
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, text=True)
        pattern = "".join(r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line) + r" *\n"
                          for line in expected.rstrip().splitlines())
        assert re.fullmatch(pattern + r"\s*", result.stdout + "\n"), (
            f"`{command}` printed:\n{result.stdout}")
        assert result.returncode == 0 or "error" in expected, f"`{command}` failed"


def run_block(language, text, environment):
    named = FILE_NAME.match(text)
    file = Path(named[1] if named else f"unnamed.{language.removesuffix('-error')}")
    file.write_text(text)
    if language == "xf":
        tap.run(tap.XFOLD, "check", file)
    elif language == "xf-error":
        errors = tap.run(tap.XFOLD, "check", file, status=1).stderr
        for code in re.findall(r"# error: ([\w-]+)", text):
            assert f"error[{code}]" in errors, errors
    elif language == "c" and re.search(r"\bint main\(", text):
        return file
    elif language == "console":
        run_session(text, environment)
    return None


def compile_program(file, text, environment):
    """Its header may come from a later command, so this waits for the end of the page."""
    file.write_text(text)
    tap.run("bash", "-c", f"cc -Wall -Werror -c {file} $(pkg-config --cflags xfold xfold-rt)",
            env=environment)


def blocks_of(page):
    source = page.read_text()
    for block in BLOCK.finditer(source):
        line = source.count("\n", 0, block.start()) + 1
        yield line, block[2], re.sub(f"(?m)^{block[1]}", "", block[3])


def run_page(page, folder):
    (folder / "bin").mkdir()
    environment = use_this_build(folder / "bin")
    shutil.copytree(tap.ROOT / "examples", "examples")
    failures = []
    programs = []
    for line, language, text in blocks_of(page):
        try:
            if program := run_block(language, text, environment):
                programs.append((program, text))
        except AssertionError as failure:
            failures.append(f"{page}:{line}: {failure}")
    assert not failures, "\n".join(failures)
    for program, text in programs:
        compile_program(program, text, environment)


def has_examples(page):
    return any(language in ("xf", "xf-error", "console") or "int main(" in text
               for _, language, text in blocks_of(page))


def prose_of(page):
    return BLOCK.sub("", page.read_text())


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_of(page):
    prose = re.sub(r"`[^`\n]*`", "", prose_of(page))
    for link in re.findall(r"\]\(([^) ]+)\)", prose) + re.findall(r'src="([^"]+)"', prose):
        if "://" not in link:
            name, _, anchor = link.partition("#")
            yield (page.parent / name).resolve() if name else page, anchor


def test_links_resolve(_):
    broken = [f"{page}: {target}#{anchor}" for page in PAGES for target, anchor in links_of(page)
              if not target.exists() or anchor and anchor not in anchors_of(target)]
    assert PAGES and not broken, "\n".join(broken)


def test_the_readme_links_to_every_page(_):
    linked = {target for target, _ in links_of(tap.ROOT / "README.md")}
    missing = set(tap.ROOT.glob("docs/*.md")) - linked
    assert not missing, missing


def codes_in_source():
    """The literal codes passed to any function or macro with a parameter called `code`."""
    files = [file for folder in ("compiler", "grammar") for file in (tap.ROOT / folder).rglob("*")
             if file.suffix in (".c", ".h", ".l", ".y")]
    source = "\n".join(file.read_text() for file in files)
    reporters = set(re.findall(r"(\w+)\([^()]*const char \*code\b", source))
    word = r'"([a-z][a-z0-9-]*)"'
    before_first_string = r'(?:[^";()]|\([^";]*?\))*?'
    codes = set(re.findall(rf"\.code = {word}", source) + re.findall(r"error\[([a-z-]+)\]", source))
    for found in re.findall(rf"\b(?:{'|'.join(reporters)})\({before_first_string}"
                            rf"{word}(?:\s*:\s*{word})?,", source):
        codes.update(filter(None, found))
    return codes


def test_every_diagnostic_code_is_explained(_):
    first_cells = re.findall(r"^\|([^|\n]*)", "\n".join(map(prose_of, PAGES)), re.MULTILINE)
    explained = set(re.findall(r"`([a-z][a-z0-9-]*)`", " ".join(first_cells)))
    codes = codes_in_source()
    assert {"loop-open", "usage", "out-of-memory"} <= codes, "the search has stopped finding codes"
    assert codes <= explained, f"no table explains: {', '.join(sorted(codes - explained))}"


tap.main((f"examples in {page.relative_to(tap.ROOT)}", partial(run_page, page))
         for page in PAGES if has_examples(page))
