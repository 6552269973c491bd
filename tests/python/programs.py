"""Loading, checking and describing from Python, and the package's types and manual."""

import doctest
import inspect
import pickle
import re
import shutil
import warnings
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

import tap
import xfold
from rigs import RIG, SANITIZED, TEXT, check_close, need_jit, raises

WRONG = ("frame a : ros\nframe b : ros in a { translate 1 m down }\n"
         "assert b -> a maps point (0, 0, 0) to (0, 0, 1)\n")


def test_a_program_describes_itself(_):
    assert RIG.frames["raw"].size == (64, 48) and RIG.frames["raw"].parent == "camera"
    assert RIG.frames["raw"].convention.kind == "image" and RIG.frames["base"].size is None
    assert RIG.params["pan"] == xfold.Param("pan", 1, "scalar", "deg", None, None)
    assert RIG.chains == ("down",) and RIG.files == ("<text>",)
    assert RIG.conventions["unreal"].unit == 0.01
    assert "void place(" in RIG.c_source().header and '"k.h"' in RIG.c_source("k.h").source
    assert "xfold_avx512_place(" in RIG.c_source().source
    assert "xfold_avx512_place(" not in RIG.c_source(isa=["avx2"]).source
    assert "vec3 place(" in RIG.source("glsl")
    assert ElementTree.fromstring(RIG._repr_svg_()).tag.endswith("svg")
    assert RIG.svg(pan=40) != RIG.svg()


def test_a_path_describes_itself(_):
    path = RIG.chain("down")
    assert (path.source.name, path.target.name, path.lens_count) == ("tip", "base", 0)
    assert [param.name for param in path.params] == ["pan", "lift"]
    assert path.classes() == {"rigid", "orthogonal", "similarity", "affine", "invertible"}
    assert "pan = 90 deg" in path.explain(pan=90)
    assert xfold.path("ros", "unity").reverses_winding() is True
    with raises(xfold.Error, "lens-in-the-way"):
        RIG.path("base", "raw").matrix()
    with raises(xfold.Error, "did you mean `lidar`"):
        RIG.path("lidra", "base")


def test_binding_leaves_the_other_params(_):
    bound = RIG.path("head", "base").bind(pan=90)
    assert [param.name for param in bound.params] == ["lift"]
    assert bound.points([1, 0, 0], lift=2).tolist() == [0.5, 1, 2]
    with raises(TypeError, "already bound"):
        bound.points([1, 0, 0], lift=2, pan=0)


def test_an_error_has_its_diagnostics_and_pickles(_):
    try:
        xfold.loads(WRONG, name="wrong.xf")
    except xfold.Error as raised:
        error = pickle.loads(pickle.dumps(raised))
    assert str(error).startswith("wrong.xf:3:") and error.code == "assert-maps"
    assert error.diagnostics[0].place.line == 3


def test_check_reports_and_its_edits_mend(_):
    Path("wrong.xf").write_text(WRONG)
    report = xfold.check(Path("wrong.xf"))
    assert not report.ok and (report.assertions, report.failed) == (1, 1)
    edit, = next(note for note in report.diagnostics[0].notes if note.edits).edits
    lines, place = WRONG.splitlines(), edit.place
    line = lines[place.line - 1]
    lines[place.line - 1] = line[:place.column - 1] + edit.text + line[place.end_column - 1:]
    Path("mended.xf").write_text("\n".join(lines))
    assert xfold.check("mended.xf").ok
    assert xfold.check("missing.xf").diagnostics[0].code == "unreadable-file"


def test_warnings_become_pythons_at_the_callers_line(_):
    far = xfold.loads("frame a : ros; frame b : ros in a { translate 5000 km left }")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for _ in range(600):
            far.path("b", "a").points(np.ones(3, "f4"))
        xfold.loads(WRONG, allow_failed_claims=True)
    assert [each.message.diagnostic.code for each in caught] == ["precision-lost", "assert-maps"]
    for each in caught:
        assert (each.category, each.filename) == (xfold.DiagnosticWarning, __file__)


def test_identify(_):
    turned = np.array([[0, -1, 0, 2], [1, 0, 0, 0], [0, 0, 1, 0.5], [0, 0, 0, 1]], "f4")
    identity = xfold.identify(turned)
    assert identity.facts["translation"] == [2, 0, 0.5] and "steps" in str(identity)
    check_close(np.array(xfold.identify("0.6 0 0 0.8", "wxyz").facts["quaternion_xyzw"]),
                [0, 0, 0.8, 0.6])


def test_a_small_job_is_portable_and_a_busy_path_moves_to_the_jit(_):
    need_jit()
    for points, calls in (np.ones(3), 500), (np.ones((100_000, 3)), 10):
        path = xfold.loads(TEXT).path("head", "base")
        for pan in range(calls - 1):
            path.points(points, pan=pan, lift=0)
        assert path.backends == ("portable",)
        for pan in range(3):
            check_close(path.points(points, pan=90, lift=pan).reshape(-1, 3)[0], [-0.5, 1, 1 + pan])
        assert path.backends == ("jit",)


def test_every_real_calibration_pickles_without_its_files(folder):
    shutil.copytree(tap.data("data/calibration"), "copy")
    warnings.simplefilter("ignore")
    reports = {name: xfold.check(name) for name in sorted(Path("copy").rglob("*"))}
    rigs = [xfold.load(name) for name, report in reports.items() if report.ok]
    assert len(rigs) > 20
    pickles = [pickle.dumps(rig) for rig in rigs]
    shutil.rmtree("copy")
    for rig, again in zip(rigs, map(pickle.loads, pickles)):
        assert again is not rig and again.frames == rig.frames and again.svg() == rig.svg(), rig


def test_the_manual_runs(_):
    for name in "docs/python.md", "README.md":
        page = (tap.ROOT / name).read_text()
        Path("rig.xf").write_text(re.search(r"```xf\n(.*?)```", page, re.DOTALL)[1])
        session = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
        examples = doctest.DocTestParser().get_doctest(session, {}, "", "", 0)
        outcome = doctest.DocTestRunner().run(examples)
        assert outcome.attempted > 1 and not outcome.failed, name


def test_all_that_is_public_has_a_docstring(_):
    for name in xfold.__all__:
        assert getattr(xfold, name).__doc__, name
    for owner in xfold.Path, xfold.Program:
        for name, member in inspect.getmembers(owner):
            assert name.startswith("_") or member.__doc__, name


def test_mypy_is_content(_):
    tap.need("mypy")
    if SANITIZED:
        raise tap.Skip("the build without a sanitizer does this")
    tap.run("mypy", "--strict", "--cache-dir=/dev/null", tap.ROOT / "compiler/python/xfold")


tap.main()
