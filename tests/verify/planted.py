"""Plants one mistake in each of many random rigs with a loop, and sees whether it is named.

The loop's own link is worked out here from the rest of the rig, with a little measuring error.
"""

import json
import math
import random
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import geometry as g
import tap

RIGS = 1000
WORDS = {"R": (1, 0, 0), "L": (-1, 0, 0), "F": (0, 1, 0), "B": (0, -1, 0), "U": (0, 0, 1),
         "D": (0, 0, -1)}
CONVENTIONS = {"ros": ("FLU", 1), "opencv": ("RDF", 1), "opengl": ("RUB", 1), "frd": ("FRD", 1),
               "unity": ("RUF", 1), "unreal": ("FRU", 0.01), "dicom": ("LBU", 0.001)}
LENGTHS = {"m": 1, "cm": 0.01, "mm": 0.001, "inch": 0.0254}
ANGLES = {"deg": math.pi / 180, "rad": 1}
AXES = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}
NUMBER = r"-?\d+\.\d+"


def to_world(convention):
    axes, unit = CONVENTIONS[convention]
    return g.affine([[WORDS[word][i] * unit for word in axes] for i in range(3)])


def change(source, target):
    return g.in_order(to_world(source), g.inverse(to_world(target)))


def spell(values):
    return ", ".join(f"{value:.7f}" for value in values)


def translate_step(rng, offset, convention):
    unit = rng.choice(list(LENGTHS))
    factor = CONVENTIONS[convention][1] / LENGTHS[unit]
    return f"translate ({spell(x * factor for x in offset)}) {unit}"


def matrix_step(rng, m, columns):
    rows = [row[:columns] for row in m[:3]]
    notation = rng.choice(["column_vectors", "row_vectors"])
    rows = g.transpose(rows) if notation == "row_vectors" else rows
    return f"matrix {notation} [{', '.join(f'[{spell(row)}]' for row in rows)}]"


def rotation_step(rng, m, forms=("rotate", "rotvec", "quaternion", "euler", "matrix")):
    """One of the many ways to write this rotation."""
    form, unit = rng.choice(forms), rng.choice(list(ANGLES))
    w, *axis = g.quaternion_of(m)
    angle = 2 * math.atan2(math.hypot(*axis), w) / ANGLES[unit]
    if form == "rotate":
        return f"rotate {angle:.7f} {unit} about ({spell(axis)})"
    if form == "rotvec":
        return f"rotvec ({spell(a * angle / math.hypot(*axis) for a in axis)}) {unit}"
    if form == "quaternion":
        return rng.choice([f"quaternion wxyz ({spell([w] + axis)})",
                           f"quaternion xyzw ({spell(axis + [w])})"])
    if form == "matrix":
        return matrix_step(rng, m, 3)
    angles = [math.atan2(m[2][1], m[2][2]), -math.asin(m[2][0]), math.atan2(m[1][0], m[0][0])]
    parts = [f"{name}: {a / ANGLES[unit]:.7f} {unit}" for name, a in zip("xyz", angles)]
    return rng.choice([f"euler fixed ({', '.join(parts)})",
                       f"euler moving ({', '.join(reversed(parts))})"])


def motion_steps(rng, m, convention, raw):
    """Steps for a rigid motion. `raw` numbers are not allowed in every placement."""
    offset = [row[3] for row in m[:3]]
    if raw and rng.random() < 0.15:
        return [matrix_step(rng, m, 4)]
    turn, steps = g.affine(m), []
    if rng.random() < 0.3:
        name, degrees = rng.choice("xyz"), rng.choice([10, 30, 45, 90, -90])
        steps.append(f"rotate {degrees:.1f} deg about {name}")
        turn = g.in_order(g.rotation(AXES[name], -math.radians(degrees)), turn)
    steps.append(rotation_step(rng, turn) if raw else rotation_step(rng, turn, ["rotate"]))
    if rng.random() < 0.2:
        before = [-row[3] for row in g.inverse(m)[:3]]
        return [translate_step(rng, before, convention)] + steps
    return steps + [translate_step(rng, offset, convention)]


@dataclass
class Link:
    source: int
    target: int
    steps: list
    placement: bool = False
    tolerance: str = ""


def make_link(rng, conventions, poses, source, target, placement=False):
    a, b = conventions[source], conventions[target]
    m = g.in_order(poses[source], g.inverse(poses[target]))
    if placement or a == b or rng.random() < 0.7:
        steps = motion_steps(rng, g.in_order(change(b, a), m), b, raw=a == b or not placement)
        return Link(source, target, ["convert"] * (a != b and not placement) + steps, placement)
    steps = motion_steps(rng, g.in_order(m, change(b, a)), a, raw=True)
    return Link(source, target, steps + ["convert"])


def make_rig(rng):
    """A chain of frames with a few side branches, and last a loop between the chain's ends."""
    length = rng.randint(1, 6)
    palette = rng.sample(list(CONVENTIONS), rng.randint(1, 3))
    conventions = [rng.choice(palette) for _ in range(length + 1 + rng.randint(0, 2))]
    poses = [g.in_order(to_world(c), g.random_rotation(rng),
                        g.translation([rng.uniform(-2, 2) for _ in range(3)])) for c in conventions]
    links = []
    for frame in range(1, len(conventions)):
        ends = [frame, frame - 1 if frame <= length else rng.randrange(frame)]
        placement = rng.random() < 0.4
        if not placement:
            rng.shuffle(ends)
        links.append(make_link(rng, conventions, poses, *ends, placement))
    source, target = rng.sample([0, length], 2)
    error = [rng.uniform(-5e-4, 5e-4) / CONVENTIONS[conventions[source]][1] for _ in range(3)]
    poses[source] = g.in_order(g.rotation(g.random_direction(rng), rng.uniform(0, 8e-4)),
                               g.translation(error), poses[source])
    loop = make_link(rng, conventions, poses, source, target)
    loop.tolerance = "within 2 mm, 0.1 deg "
    return conventions, links[:length] + [loop], links + [loop]


def write_rig(conventions, links):
    """The text, and the line of each link."""
    lines, places = [f"frame f0 : {conventions[0]}"], {}
    for frame, link in enumerate(links, 1):
        block = "{ " + "; ".join(link.steps) + " }"
        if link.placement:
            lines.append(f"frame f{frame} : {conventions[frame]} in f{link.target} {block}")
        else:
            lines += [f"frame f{frame} : {c}" for c in conventions[frame:frame + 1]]
            lines.append(f"transform f{link.source} -> f{link.target} {link.tolerance}{block}")
        places[id(link)] = len(lines)
    return "\n".join(lines) + "\n", places


def in_a_step(pattern, edit):
    """A mistake that `edit` makes in the text of one step that matches."""
    def plant(rng, link):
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


def invert(rng, link):
    if not link.placement:
        link.source, link.target = link.target, link.source
    return not link.placement


def reorder(rng, link):
    pairs = [i for i in range(len(link.steps) - 1) if "convert" not in link.steps[i:i + 2]]
    if pairs:
        i = rng.choice(pairs)
        link.steps[i:i + 2] = link.steps[i + 1], link.steps[i]
    return bool(pairs)


def drop_convert(rng, link):
    had = "convert" in link.steps
    link.steps = [step for step in link.steps if step != "convert"]
    return had


# How to plant each, and the words that name it.
MISTAKES = {
    "direction": (invert, "inverse.* agrees"),
    "transpose": (in_a_step("^matrix", transposed), "transposed"),
    "quaternion order": (in_a_step("^quaternion", exchange("wxyz", "xyzw")), "order, not"),
    "conjugate": (in_a_step("^quaternion", conjugated), "conjugate"),
    "angle unit": (in_a_step(r"\b(deg|rad)\b", exchange("deg", "rad")), "(radians|degrees) taken"),
    "fixed or moving": (in_a_step("^euler", exchange("fixed", "moving")), "(fixed|moving) axes"),
    "sign": (in_a_step(NUMBER, negated), "sign"),
    "length unit": (in_a_step("^translate", other_unit), "times too"),
    "order": (reorder, "other order"),
    "convert": (drop_convert, "`convert` looks missing"),
}


def check(texts):
    names = [f"{i}.xf" for i in range(len(texts))]
    for name, text in zip(names, texts):
        Path(name).write_text(text)
    result = subprocess.run([tap.XFOLD, "check", "--json", *names], capture_output=True)
    assert result.returncode in (0, 1), result.stderr
    return json.loads(result.stdout)["files"]


def planted_rigs(rng):
    for kind in list(MISTAKES) * (RIGS // len(MISTAKES)):
        while True:
            conventions, involved, links = make_rig(rng)
            victim = rng.choice(involved)
            if MISTAKES[kind][0](rng, victim):
                text, places = write_rig(conventions, links)
                yield kind, text, places[id(victim)]
                break


def corrected(text, note):
    """The text with a note's correction of one step, of two, or of a link's ends or block."""
    lines = text.splitlines()
    line = lines[note["line"] - 1]
    correction = re.search("closes with `(.*)`$", note["message"])[1]
    start, end = note["column"] - 1, note["end_column"] - 1
    if correction.startswith("{"):
        start, end = line.index("{"), len(line)
    elif correction.startswith("transform"):
        end = re.match(r"transform \w+ -> \w+", line).end()
    else:
        end = start + re.match(f"([^;]*;){{{correction.count(';')}}}[^;}}]*", line[start:]).end()
    lines[note["line"] - 1] = line[:start] + correction + line[end:]
    return "\n".join(lines)


def test_a_correct_rig_is_never_reported(folder):
    rng = random.Random(1)
    texts = [write_rig(conventions, links)[0]
             for conventions, _, links in (make_rig(rng) for _ in range(RIGS // 3))]
    for text, report in zip(texts, check(texts)):
        assert report["loops"] == 1 and not report["diagnostics"], (text, report)


def test_the_planted_mistake_is_named_and_its_correction_works(folder):
    rigs = list(planted_rigs(random.Random(2)))
    opened, named, first = ({kind: 0 for kind in MISTAKES} for _ in range(3))
    mended = []
    for (kind, text, line), report in zip(rigs, check([text for _, text, _ in rigs])):
        for error in (d for d in report["diagnostics"] if d["code"] == "loop-open"):
            causes = [note for note in error["notes"] if note["line"]]
            right = [note["line"] == line and bool(re.search(MISTAKES[kind][1], note["message"]))
                     for note in causes]
            opened[kind] += 1
            named[kind] += any(right)
            first[kind] += any(right[:1])
            mended += [corrected(text, note) for note in causes
                       if re.search("closes with `.*`$", note["message"])]
    for kind in MISTAKES:
        print(f"# {kind}: {opened[kind]} opened, {named[kind]} named, {first[kind]} first")
        assert opened[kind] >= 20 and named[kind] >= 0.95 * opened[kind], kind
    print(f"# in all: {sum(opened.values())} opened, {sum(named.values())} named, "
          f"{sum(first.values())} first; {len(mended)} corrections tried")
    assert len(mended) >= sum(named.values())
    for text, report in zip(mended, check(mended)):
        assert report["ok"] and report["loops"] == 1, (text, report)


def test_no_cause_is_invented_for_a_gap_that_has_none(folder):
    rng = random.Random(3)
    texts = []
    for _ in range(RIGS // 5):
        conventions, involved, links = make_rig(rng)
        rng.choice(involved).steps.append(rng.choice([
            f"translate 3 cm along ({spell(g.random_direction(rng))})",
            f"rotate 2 deg about ({spell(g.random_direction(rng))})"]))
        texts.append(write_rig(conventions, links)[0])
    for text, report in zip(texts, check(texts)):
        [error] = report["diagnostics"]
        assert error["code"] == "loop-open", (text, error)
        assert not any(note["line"] for note in error["notes"]), (text, error)


tap.main()
