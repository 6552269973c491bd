"""Holds three things to the scanner's keywords: that each is a name, and both editors' grammars."""

import json
import re
from pathlib import Path

import tap

EDITORS = tap.ROOT / "compiler/install/editors"
RULES = re.findall(r"^([a-z_|]+) +(?:return |\|$)", (tap.ROOT / "grammar/scanner.l").read_text(),
                   re.MULTILINE)
KEYWORDS = {word for rule in RULES for word in rule.split("|")}

# Each piece is followed by the word that both editors have in the name of its kind.
SAMPLE = [("frame", "(storage|Declaration)"), (" ", "^$"), ("arm.left", "(variable|^$)"),
          (" ", "^$"), ("link2", "(variable|^$)"), (" ", "^$"), ('"up # down"', "[Ss]tring"),
          ("->", "[Oo]perator"), (" ", "^$"), ("1.5e-3", "(numeric|Number)"), ("mm", "[Uu]nit"),
          (" ", "^$"), ("# rotate", "[Cc]omment")]


def test_the_keywords_are_found(_):
    assert {"frame", "back", "deg", "double_sphere"} <= KEYWORDS


def test_every_keyword_is_still_a_name(_):
    Path("names.xf").write_text("".join(f"""
        convention {word} like ros {{}}
        const {word} = 2
        steps {word} {{ translate {word} * 1 m along (0, 0, 1) }}
        frame {word} : {word}
        frame child_{word} : {word} in {word} {{ use {word} }}
        assert child_{word} -> {word} maps point ({word}, 0, 0) to (2, 0, {word})
        """ for word in sorted(KEYWORDS)))
    assert f"{len(KEYWORDS)} assertions" in tap.run(tap.XFOLD, "check", "names.xf").stdout


def textmate_patterns():
    return json.loads((EDITORS / "xfold.tmLanguage.json").read_text())["patterns"]


def textmate_kinds(line):
    """The scope of each character: the match that starts first wins, and then the first listed."""
    patterns = textmate_patterns()
    kinds = [""] * len(line)
    for match in re.finditer("|".join(f"({pattern['match']})" for pattern in patterns), line):
        kinds[match.start():match.end()] = [patterns[match.lastindex - 1]["name"]] * len(match[0])
    return kinds


def vim_kinds(line):
    tap.need("vim")
    Path("sample.xf").write_text(line + "\n")
    kinds = f"map(range(1, {len(line)}), 'synIDattr(synID(1, v:val, 0), \"name\")')"
    tap.run("vim", "-Nes", "-u", "NONE", "-i", "NONE", "--cmd", "set encoding=utf-8",
            "--cmd", f"set runtimepath+={EDITORS / 'vim'}", "--cmd", "syntax on", "sample.xf",
            "-c", f"call writefile({kinds}, 'kinds')", "-c", "quit")
    return Path("kinds").read_text().splitlines()


def check_colours(kinds_of):
    line = " ".join(sorted(KEYWORDS))
    kinds = kinds_of(line)
    plain = [word[0] for word in re.finditer(r"\w+", line)
             if re.search("variable|^$", kinds[word.start()])]
    assert not plain, plain
    kinds = kinds_of("".join(piece for piece, _ in SAMPLE))
    wanted = [(piece, kind) for piece, kind in SAMPLE for _ in piece]
    for got, (piece, kind) in zip(kinds, wanted, strict=True):
        assert re.search(kind, got), f"`{piece}` is {got!r}"


def test_textmate_colours_the_keywords_and_no_other_words(_):
    check_colours(textmate_kinds)
    lists = re.findall(r"\(\?:([\w|]+)\)\\b", " ".join(p["match"] for p in textmate_patterns()))
    assert {word for words in lists for word in words.split("|") if word.isascii()} == KEYWORDS


def test_vim_colours_the_keywords_and_no_other_words(_):
    check_colours(vim_kinds)
    lists = re.findall(r"^syntax keyword \w+ (.*)", (EDITORS / "vim/syntax/xfold.vim").read_text(),
                       re.MULTILINE)
    assert set(" ".join(lists).split()) == KEYWORDS


tap.main()
