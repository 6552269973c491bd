"""xyz and csv files, as programs and people save them."""

import locale
import os
import random
from functools import partial

import tap
from common import MIRROR, SWAP, convert, expect, refuse, to

# Name, input, and the output for SWAP; then any options.
READ = [
    ("plain", "1 2 3\n4.50 -5e-1 +6\n", "-2 3 1\n0.5 6 4.5\n"),
    ("no last line end", "1 2 3", "-2 3 1"),
    ("aligned", "  1.0\t\t2  3 \n 14.0\t5  6 \n", "  -2\t\t3  1 \n -5\t6  14 \n"),
    ("lined up with tabs", "1\t\t2\t3\n4.25\t5\t6\n", "-2\t\t3\t1\n-5\t6\t4.25\n"),
    ("empty cell between tabs", "n\tx\ty\tz\n\t1\t2\t3\na b\t4\t5\t6\n",
     "n\tx\ty\tz\n\t-2\t3\t1\na b\t-5\t6\t4\n"),
    ("line ends", "1 2 3\r\n4 5 6\r7 8 9\n\x1a", "-2 3 1\r\n-5 6 4\r-8 9 7\n\x1a"),
    ("other columns", "1 2 3 007 0.500 #ff0000\n", "-2 3 1 007 0.500 #ff0000\n"),
    ("comments", "# 7 8 9\n\n1 2 3 # 4\n// a\n% b\n", "# 7 8 9\n\n-2 3 1 # 4\n// a\n% b\n"),
    ("comment after a comma", "1,2,3 # c\n,,\n", "-2,3,1 # c\n,,\n"),
    ("header", "id, Z ,y,X\n9, 3 ,2,1\n", "id, Z ,y,X\n9, 1 ,3,-2\n"),
    ("normals", "x y z NX NY NZ\n1 2 3 0 1 0\n", "x y z NX NY NZ\n-2 3 1 -1 0 0\n"),
    ("normals kept", "x y z nx ny nz\n1 2 3 0 1 0\n", "x y z nx ny nz\n-2 3 1 0 1 0\n",
     "--normals", "keep"),
    ("header in a comment", "//I,X,Y,Z\n1\n9,1,2,3\n", "//I,X,Y,Z\n1\n9,-2,3,1\n"),
    ("labelled comment", "# columns: t x y z\n9 1 2 3\n", "# columns: t x y z\n9 -2 3 1\n"),
    ("comment that is no header", "# was z y x\n1 2 3\n", "# was z y x\n-2 3 1\n"),
    ("units", "t [s] x [m] y [m] z [m]\n9 1 2 3\n", "t [s] x [m] y [m] z [m]\n9 -2 3 1\n"),
    ("row of units", "x,y,z\nm,m,m\n1,2,3\n", "x,y,z\nm,m,m\n-2,3,1\n"),
    ("aliases", '"t","Points:0","Points:1","Points:2"\n9,1,2,3\n',
     '"t","Points:0","Points:1","Points:2"\n9,-2,3,1\n'),
    ("title and count", "Scan 12 of 30\n2\nx y z\n1 2 3\n4 5 6\n",
     "Scan 12 of 30\n2\nx y z\n-2 3 1\n-5 6 4\n"),
    ("counted parts", "1\n1 2 3\n1\n4 5 6\n", "1\n-2 3 1\n1\n-5 6 4\n"),
    ("repeated header", "x,y,z\n1,2,3\nx,y,z\n4,5,6\n", "x,y,z\n-2,3,1\nx,y,z\n-5,6,4\n"),
    ("header alone", "x,y,z\n", "x,y,z\n"),
    ("semicolons", "sep=;\nx;y;z\n1,500;2;3\n", "sep=;\nx;y;z\n-2;3;1,5\n"),
    ("semicolons and points", "1.5;2;3\n", "-2;3;1.5\n"),
    ("spaces and decimal commas", "1,5 2,25 3,0\n", "-2,25 3 1,5\n"),
    ("quoted decimal commas", '"1,5",2,3\n', '"-2",3,"1,5"\n'),
    ("thousands", "1.234,5;2 000;3.000\n", "-2000;3000;1234,5\n"),
    ("thousands by option", "1,234\t2\t3\n", "-2\t3\t1234\n", "--decimal", "point"),
    ("decimals by option", "1,234\t2\t3\n", "-2\t3\t1,234\n", "--decimal", "comma"),
    ("quotes", 'n,x,y,z\n"a,""b""\n7,8,9",1,"2",3\n', 'n,x,y,z\n"a,""b""\n7,8,9",-2,"3",1\n'),
    ("label like a comment", "n,x,y,z\n#1,1,2,3\n", "n,x,y,z\n#1,-2,3,1\n"),
    ("odd spellings", "\u22121.5 2D1 3\u00a0\n", "-20 3 -1.5\u00a0\n"),
    ("not numbers", "nan NaN -nan(ind)\ninf 1 2\n", "nan NaN -nan(ind)\n-1 2 inf\n"),
    ("missing point", "n,x,y,z\na,,,\nb,NA,NA,NA\nc,1,2,3\n",
     "n,x,y,z\na,,,\nb,NA,NA,NA\nc,-2,3,1\n"),
    ("code page", b"n,x,y,z\nCaf\xe9 \x83\x5c,1,2,3\n", b"n,x,y,z\nCaf\xe9 \x83\x5c,-2,3,1\n"),
    ("columns by role", "P 1 2 3\n", "P -2 3 1\n", "--columns", "_,x,y,z"),
    ("columns by number", "3 2 1\n", "1 3 -2\n", "--columns", "3,2,1"),
    ("columns by name", "N,E,H\n2,1,3\n", "N,E,H\n3,-2,1\n", "--columns", "e,n,h"),
    ("columns that the header has", "i,x,y,z\n9,1,2,3\n", "i,x,y,z\n9,-2,3,1\n",
     "--columns", "x,y,z"),
    ("skip", "7 8 9\n1 2 3\n", "7 8 9\n-2 3 1\n", "--skip", "1"),
    ("precision", "1234.5678 2 0.00012345\n", "-2 0.000123 1230\n", "--precision", "3"),
]

# Name, input, and words of the error.
REFUSED = [
    ("empty", "", ["empty"]),
    ("prose", "Dear reader,\nthere is nothing here\n", ["t.csv:2:1", "--format"]),
    ("bad number", "1 2 3\n4 5x 6\n", ["t.csv:2:3", "'5x'"]),
    ("bad first row", "1 2 abc\n4 5 6\n", ["t.csv:1:5", "'abc'"]),
    ("short first row", "1 2\n4 5 6\n", ["t.csv:1:1", "2 columns"]),
    ("words under the header", "x,y,z\nabc,def,ghi\n1,2,3\n", ["t.csv:2:1"]),
    ("short row", "1 2 3\n4 5\n", ["t.csv:2:1"]),
    ("cut row", "1 2 3 4\n5 6 7 8\n9 10 1", ["t.csv:3:1", "truncated"]),
    ("overflow", "1 2 1e999\n", ["'1e999'"]),
    ("part of a point", "x,y,z\n1,,3\n", ["t.csv:2:3", "empty"]),
    ("failed cell", "#DIV/0!,2,3\n4,5,6\n", ["t.csv:1:1", "#DIV/0!"]),
    ("labels", "P1 1 2 3\n", ["--columns"]),
    ("other names", "northing,easting,height\n1,2,3\n", ["t.csv:1:1", "--columns"]),
    ("two of x", "x,y,z,x\n1,2,3,4\n", ["--columns"]),
    ("part of a normal", "x,y,z,nx\n1,2,3,4\n", ["no ny", "--normals keep"]),
    ("thousands or decimals", "1,234\t2\t3\n", ["'1,234'", "--decimal"]),
    ("both marks", "1,5;2;3\n1.234;2;3\n", ["t.csv:2:1", "--decimal"]),
    ("bare decimal commas", "x,y,z\n1,5,2,5,3,5\n", ["t.csv:2:1", "decimal commas"]),
    ("fewer than counted", "3\n1 2 3\n", ["t.csv:1:1", "truncated", "--skip 1"]),
    ("open quote", '1,2,3,"a\n4,5,6,b\n', ["t.csv:1:1", "quote"]),
    ("stray quotes", '1,2,3,"a\n4,5,6,"b\n', ["t.csv:1:7", "quote"]),
    ("half a character", "1 2 3\n".encode("utf-16")[:-1], ["UTF-16"]),
    ("compressed", b"\x1f\x8b\x08\0\0\0", ["gzip"]),
]

# Name, input, its output for MIRROR, and words of the warning.
QUESTIONED = [
    ("unnamed normals", "1 2 3 0.6 0.8 0\n", "-1 2 3 0.6 0.8 0\n", "--columns 1,2,3,4,5,6"),
    ("point numbers", "1 5 5 5\n2 6 6 6\n3 9 9 9\n", "-1 5 5 5\n-2 6 6 6\n-3 9 9 9\n",
     "--columns 2,3,4"),
    ("commas of two kinds", "1,5,2,5,3,5\n", "-1,5,2,5,3,5\n", "decimal commas"),
    ("title with commas", "Site 4, north wall, June\n1,2,3\n", "Site 4, north wall, June\n-1,2,3\n",
     "title"),
    ("ragged", "1 2 3 4\n5 6 7\n", "-1 2 3 4\n-5 6 7\n", "t.xyz:2:1"),
    ("more than counted", "1\n1 2 3\n4 5 6\n", "1\n-1 2 3\n-4 5 6\n", "promises 1"),
]


def test_encodings_are_kept(_):
    for encoding in ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]:
        for mark in ["", "\ufeff"]:
            text = mark + "x;y;z;note\r\n{};2;3;\u00e9\u6e2c\U0001f4d0\r\n"
            expect("t.csv", text.format("1,5").encode(encoding),
                   text.format("-1,5").encode(encoding), *MIRROR)


def test_there_and_back_loses_nothing(_):
    generator = random.Random(1)
    rows = [[generator.uniform(-1, 1) * 10 ** generator.randint(-20, 20) for _ in range(3)]
            for _ in range(5000)]
    text = "".join(" ".join(repr(value).removesuffix(".0") for value in row) + "\n" for row in rows)
    there = convert("t.xyz", text, *SWAP, says="5000 points")
    expect("t.xyz", there, text, "--from", "unity", "--to", "ros")


def test_results_take_the_files_decimal_mark(_):
    expect("t.csv", "1;2;3;0,25\n", "1,5;12;103;0,25\n", *to("shifted"))


def test_the_locale_changes_nothing(_):
    try:
        locale.setlocale(locale.LC_NUMERIC, "comma")  # which tests/library builds
    except locale.Error:
        raise tap.Skip("there is no locale with a decimal comma")
    environment = {**os.environ, "LC_ALL": "", "LC_NUMERIC": "comma"}
    result = tap.run(tap.XFOLD, "apply", *SWAP, "-i", "-", "-o", "-", input="1.5 2 3\n",
                     env=environment)
    assert result.stdout == "-2 3 1.5\n"


def test_xyzn_has_normals(_):
    expect("t.xyzn", "1 2 3 1 0 0\n", "-1 2 3 -1 0 0\n", *MIRROR)


def test_normals_under_an_uneven_scale(_):
    out = convert("t.xyz", "x y z nx ny nz\n1 1 1 0.6 0.8 0\n0 0 0 0 0 0\n0 0 0 nan nan nan\n",
                  *to("stretched")).decode().splitlines()
    length = (0.3 ** 2 + 0.8 ** 2) ** 0.5
    for got, expected in zip(out[1].split(), [2, 1, 1, 0.3 / length, 0.8 / length, 0]):
        assert abs(float(got) - expected) < 1e-15
    assert out[2:] == ["0 0 0 0 0 0", "0 0 0 nan nan nan"]


def test_projection(_):
    expect("t.xyz", "2 -1 0\n", "100 40 2\n", *to("image"))
    expect("t.xyz", "-2 -1 0\n", "0 40 -2\n", *to("image"), warns="behind-camera")
    with_normals = "x y z nx ny nz\n2 -1 0 0 0 1\n"
    refuse("t.xyz", with_normals, ["projective", "--normals keep"], *to("image"))
    refuse("t.xyz", with_normals, ["flattening", "--normals keep"], *to("flat"))


def test_wrong_options(_):
    for words, options in [("--columns", ["--columns", "x,y"]), ("twice", ["--columns", "1,1,2"]),
                           ("from 1", ["--columns", "0,1,2"]), ("raw", ["--stride", "12"]),
                           ("--precision", ["--precision", "0"]), ("comma", ["--decimal", "x"])]:
        refuse("t.xyz", "1 2 3\n", [words], *SWAP, *options, status=2)
    refuse("t.csv", "a,b,c\n1,2,3\n", ["e,n,h"], *SWAP, "--columns", "e,n,h")


def check_read(text, expected, options, _):
    expect("t.csv", text, expected, *SWAP, *options)


def check_refused(text, words, _):
    refuse("t.csv", text, words, *SWAP)


def check_questioned(text, expected, words, _):
    expect("t.xyz", text, expected, *MIRROR, warns=words)


tap.main([(name, partial(check_read, text, out, options)) for name, text, out, *options in READ]
         + [(f"refuses {name}", partial(check_refused, *case)) for name, *case in REFUSED]
         + [(f"questions {name}", partial(check_questioned, *case)) for name, *case in QUESTIONED])
