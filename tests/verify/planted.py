"""Plants mistakes in random rigs, and sees whether following the first advice undoes them."""

import json
import random
import re
import subprocess
from collections import Counter
from pathlib import Path

import geometry as g
import tap
from edits import edited
from rigs import CONVENTIONS, LENGTHS, NUMBER, Rig, alike, change, motion_steps, spell

SINGLES_OF_EACH_KIND = 30
PAIRS = 100


def in_a_step(pattern, edit):
    """A mistake that `edit` makes in the text of one step that matches."""
    def plant(rng, rig, link):
        found = [i for i, step in enumerate(link.steps) if re.search(pattern, step)]
        if found:
            i = rng.choice(found)
            link.steps[i] = edit(rng, link.steps[i])
        return bool(found)
    return plant


def exchange(a, b):
    return lambda rng, text: re.sub(rf"\b({a}|{b})\b", lambda m: b if m[0] == a else a, text)


def with_numbers(text, edit):
    numbers = iter(edit([float(n) for n in re.findall(NUMBER, text)]))
    return re.sub(NUMBER, lambda _: spell([next(numbers)]), text)


def transposed(rng, text):
    count = len(re.findall(NUMBER, text))
    if count == 9:
        return exchange("row_vectors", "column_vectors")(rng, text)
    width = 3 if "row_vectors" in text else 4
    return with_numbers(text, lambda n: [
        n[i % width * width + i // width] if i % width < 3 and i // width < 3 else n[i]
        for i in range(12)])


def conjugated(rng, text):
    w = 0 if "wxyz" in text else 3
    return with_numbers(text, lambda n: [x if i == w else -x for i, x in enumerate(n)])


def negated(rng, text):
    which = rng.randrange(len(re.findall(NUMBER, text)))
    if "quaternion" in text and which == (0 if "wxyz" in text else 3):
        which = 1  # that of w alone would be the conjugate
    return with_numbers(text, lambda n: [-x if i == which else x for i, x in enumerate(n)])


def other_unit(rng, text):
    head, unit = text.rsplit(" ", 1)
    return f"{head} {rng.choice([u for u in LENGTHS if u != unit])}"


def invert(rng, rig, link):
    if not link.placement:
        link.source, link.target = link.target, link.source
    return not link.placement


def reorder(rng, rig, link):
    pairs = [i for i in range(len(link.steps) - 1) if "convert" not in link.steps[i:i + 2]]
    if pairs:
        i = rng.choice(pairs)
        link.steps[i:i + 2] = link.steps[i + 1], link.steps[i]
    return bool(pairs)


def drop_convert(rng, rig, link):
    had = "convert" in link.steps
    link.steps = [step for step in link.steps if step != "convert"]
    return had


def misdeclare(rng, rig, link):
    """Not where a placement's numbers would be refused before anything is checked, nor where the
    text would be that of a rig which has lost one `convert`."""
    frame = rng.choice([link.source, link.target])
    true = rig.conventions[frame]
    plain = [link for link in rig.links if frame in (link.source, link.target)
             and rig.conventions[link.source] == rig.conventions[link.target]]
    if any(link.placement for link in plain) or sum(link in rig.involved for link in plain) == 1:
        return False
    others = [c for c in CONVENTIONS if c != true and alike(c, true)]
    rig.declared[frame] = rng.choice(others or [true])
    return bool(others)


def copy_unconverted(rng, rig, link):
    own = rig.conventions[link.source]
    other = rng.choice([c for c in CONVENTIONS if c != own and CONVENTIONS[c][1] == 1])
    if own != rig.conventions[link.target] or CONVENTIONS[own][1] != 1:
        return False
    there = g.in_order(change(other, own), link.matrix, change(own, other))
    link.steps = motion_steps(rng, there, other, raw=True)
    return True


def rotvec_as_euler(rng, text):
    *_, unit = text.split()
    parts = [f"{axis}: {n} {unit}" for axis, n in zip("xyz", re.findall(NUMBER, text))]
    return f"euler fixed ({', '.join(parts)})"


# How to plant each, and the words that name it.
MISTAKES = {
    "unconverted": (copy_unconverted, "copied from"),
    "convention": (misdeclare, "as if f. were"),
    "direction": (invert, "inverse.* agrees"),
    "transpose": (in_a_step("^matrix", transposed), "transposed"),
    "quaternion order": (in_a_step("^quaternion", exchange("wxyz", "xyzw")), "order, not"),
    "conjugate": (in_a_step("^quaternion", conjugated), "conjugate"),
    "angle unit": (in_a_step(r"\b(deg|rad)\b", exchange("deg", "rad")), "(radians|degrees) taken"),
    "fixed or moving": (in_a_step("^euler", exchange("fixed", "moving")), "(fixed|moving) axes"),
    "rotation vector": (in_a_step("^rotvec", rotvec_as_euler), "a rotation vector"),
    "sign": (in_a_step(NUMBER, negated), "sign"),
    "length unit": (in_a_step("^translate", other_unit), "times too"),
    "order": (reorder, "other order"),
    "convert": (drop_convert, "`convert`"),
}


def check(texts):
    names = [f"{i}.xf" for i in range(len(texts))]
    for name, text in zip(names, texts):
        Path(name).write_text(text)
    result = subprocess.run([tap.XFOLD, "check", "--json", *names], capture_output=True)
    assert result.returncode in (0, 1), result.stderr
    return json.loads(result.stdout)["files"]


def rig_with(rng, kinds):
    while True:
        rig = Rig(rng)
        if all(MISTAKES[kind][0](rng, rig, rng.choice(rig.involved)) for kind in kinds):
            return rig


def errors(report):
    return [d for d in report["diagnostics"] if d["severity"] == "error"]


def places(diagnostics):
    return {(d["code"], d["line"]) for d in diagnostics}


def assert_every_correction_is_safe(texts, reports):
    offers = [(edited(text, note), error, report) for text, report in zip(texts, reports)
              for error in errors(report) for note in error["notes"] if "edits" in note]
    for (text, error, before), after in zip(offers, check([text for text, _, _ in offers])):
        assert places(errors(after)) <= places(errors(before)) - places([error]), (text, after)
    print(f"# {len(offers)} corrections mend their error and cause no other")


def follow_first_advice(rigs):
    """For each rig that is reported: its index, its first correction, and whether that is right."""
    texts = [rig.write() for rig in rigs]
    reports = check(texts)
    assert_every_correction_is_safe(texts, reports)
    failed = [i for i, report in enumerate(reports) if errors(report)]
    notes = [next((note for error in errors(reports[i]) for note in error["notes"]
                   if "edits" in note), {"message": "", "edits": []}) for i in failed]
    after = check([edited(texts[i], note) + rigs[i].truth for i, note in zip(failed, notes)])
    return [(i, note["message"], report["ok"]) for i, note, report in zip(failed, notes, after)]


def test_a_sound_rig_is_never_reported(folder):
    rng = random.Random(1)
    texts = [rig.write() + rig.truth for rig in (Rig(rng) for _ in range(200))]
    for text, report in zip(texts, check(texts)):
        assert report["loops"] == 1 and not report["diagnostics"], (text, report)


def test_the_first_correction_undoes_one_mistake(folder):
    rng = random.Random(2)
    kinds = list(MISTAKES) * SINGLES_OF_EACH_KIND
    reported, restored, named = Counter(), Counter(), Counter()
    for i, message, right in follow_first_advice([rig_with(rng, [kind]) for kind in kinds]):
        reported[kinds[i]] += 1
        restored[kinds[i]] += right
        named[kinds[i]] += right and bool(re.search(MISTAKES[kinds[i]][1], message))
    for kind in MISTAKES:
        print(f"# {kind}: {reported[kind]} reported, {restored[kind]} restored, "
              f"{named[kind]} by its name")
    print(f"# in all: {reported.total()} reported, {restored.total()} restored")
    assert restored.total() >= 0.95 * reported.total()
    assert all(named[kind] >= max(5, 0.75 * reported[kind]) for kind in MISTAKES)


def test_the_first_correction_undoes_two_mistakes(folder):
    rng = random.Random(3)
    pairs = [sorted(rng.sample(list(MISTAKES), 2), key=list(MISTAKES).index) for _ in range(PAIRS)]
    results = follow_first_advice([rig_with(rng, pair) for pair in pairs])
    restored = sum(right for _, _, right in results)
    print(f"# {len(results)} reported, {restored} restored")
    assert len(results) >= 0.9 * PAIRS and restored >= 0.8 * len(results)


def test_no_cause_is_invented_for_a_gap_that_has_none(folder):
    rng = random.Random(4)
    rigs = [Rig(rng) for _ in range(20)]
    for rig in rigs:
        rng.choice(rig.involved).steps.append(rng.choice([
            f"translate 23 cm along ({spell(g.random_direction(rng))})",
            f"rotate 17 deg about ({spell(g.random_direction(rng))})"]))
    texts = [rig.write() for rig in rigs]
    for text, report in zip(texts, check(texts)):
        [error] = report["diagnostics"]
        assert error["code"] == "loop-open", (text, error)
        assert not any(note["line"] for note in error["notes"]), (text, error)


if __name__ == "__main__":
    tap.main()
