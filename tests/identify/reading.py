"""Matrices as people paste them. Every file in pastes/ is the same transform."""

import re
from pathlib import Path

import tap

PASTES = sorted((Path(__file__).resolve().parent / "pastes").glob("*.txt"))
STEPS = r"steps pasted { rotate 36\.869897\d* deg about z; translate \(1.5, -2, 0.25\) m }"
TURN = "0 -1 0\n1 0 0\n0 0 1"

REFUSED = {
    "": "no numbers",
    "1 0 0 0 1 0 0 0": "8 numbers",
    "[[1, 0, 0], [0, 1], [0, 0, 1, 0]]": "row 2 has 2 numbers",
    "1 0 0 0 0 1\n0 0 0 0 1 0": "3 or 4 rows",
    "[[1, 0, 0], [0, nan, 0], [0, 0, 1]]": "`nan` on line 1 is not a finite number",
    "1 0 0\n0 1e999 0\n0 0 1": "`1e999` on line 2 is too large",
    "[[cos(1), 0, 0], [0, 1, 0], [0, 0, 1]]": "`cos` on line 1 needs working out",
    "[[1/2, 0, 0], [0, 1, 0], [0, 1]]": "`/` on line 1 needs working out",
    "[[1 - 2, 0], [0, 1, 0], [0, 0, 1]]": "between two numbers",
    r"\begin{pmatrix} \frac{1}{2} & 0 \\ 0 & 1 & 0 \\ 0 & 0 & 1 \end{pmatrix}": "`frac`",
    "[[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [a, b, c, d]]": "`a` on line 1 stands where",
    "[[a, b, c, d], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]": "`a` on line 1 stands where",
    "[[1, 0, 0], [0, θ, 0], [0, 0, 1]]": "a symbol on line 1",
    "#N/A,0,0,0\n0,1,0,0\n0,0,1,0\n0,0,0,1": "`#N/A` on line 1 is not a number",
    "1,,0,0\n0,,0,0\n0,,1,0\n0,,0,1": "leaves out a number",
    "0 1- 0\n1 0 0\n0 0 1": "`1-` on line 1 is not a number",
    "[[0x10, 0, 0], [0, 1, 0], [0, 0, 1]]": "`0x10` on line 1 is not a number",
    "np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]]).T": "`.T` on line 1 changes the matrix",
    "-[[0, -1, 0], [1, 0, 0], [0, 0, 1]]": "negates",
    "2 * [[0, -1, 0], [1, 0, 0], [0, 0, 1]]": "needs working out",
    "[[0, -1, 0], [1, 0, 0], [0, 0, 1]] / 2": "changes the matrix",
    "np.linalg.inv([[0, -1, 0], [1, 0, 0], [0, 0, 1]])": "`inv` on line 1 needs working out",
    "K: [1, 0, 0, 0, 1, 0, 0, 0, 1]\nR: [1, 0, 0, 0, 1, 0, 0, 0, 1]": "more than one matrix",
    "1 " * 40000: "more than one matrix",
}


def identify(text, *options, status=0):
    return tap.run(tap.XFOLD, "identify", "-", *options, input=text, status=status)


def reads(paste):
    with paste.open() as file:
        output = tap.run(tap.XFOLD, "identify", "-", stdin=file).stdout
    assert re.search(STEPS, output) and "ambiguous" not in output, output


def test_utf16(folder):
    paste = folder / "paste.txt"
    paste.write_text("0.8 −0.6 0 1.5\r\n0.6 0.8 0 −2\r\n0 0 1 0.25\r\n", encoding="utf-16")
    reads(paste)


def test_numbers_without_quotes(folder):
    output = tap.run(tap.XFOLD, "identify", *"-1 0 0 0 -1 0 0 0 1".split()).stdout
    assert "rotate 180 deg about z" in output


def test_what_is_not_a_matrix_is_refused_with_the_cause(folder):
    for text, words in REFUSED.items():
        result = identify(text, status=1)
        assert words in result.stderr and not result.stdout, (text[:80], result.stderr)


def test_a_file_name_gets_a_hint(folder):
    assert "identify - <" in tap.run(tap.XFOLD, "identify", PASTES[0], status=1).stderr


def test_an_ambiguous_notation_is_admitted_and_can_be_stated(folder):
    output = identify(TURN).stdout
    assert "ambiguous" in output and "rotate 90 deg about z" in output
    output = identify(TURN, "--notation", "row_vectors").stdout
    assert "ambiguous" not in output and "rotate -90 deg about z" in output
    assert "rotate -90 deg about z" in identify("glm::mat3(0, -1, 0, 1, 0, 0, 0, 0, 1)").stdout
    wide = "1 0 0 1\n0 1 0 2\n0 0 1 3"
    assert "3x4" in identify(wide, "--notation", "row_vectors", status=1).stderr


def test_numbers_that_are_left_out_are_mentioned(folder):
    assert "left out: 3 numbers after `T`" in identify("R: 0 -1 0 1 0 0 0 0 1\nT: 1 2 3").stdout


tap.main((paste.stem, lambda folder, paste=paste: reads(paste)) for paste in PASTES)
