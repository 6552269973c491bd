"""Random programs, in every language, held to the reference that the C kernels are held to.

XFOLD_SHADER_CASES sets how many there are.
"""

import functools
import itertools
import os
import sys
from decimal import Decimal

import tap
import tools
from calls import C_COMPILERS, WIDTH, Call, run

sys.path.append(str(tap.ROOT / "tests/kernels"))
from cases import NUMBERS, ROTATION, Case  # noqa: E402
from conventions import BUILT_IN_SPACES  # noqa: E402

COUNT = int(os.environ.get("XFOLD_SHADER_CASES", len(ROTATION)))
SHADER_SLACK = 2  # times the C kernel's bound, as the manual says
COLUMN_VECTORS_BY_ROWS = next(space for space in BUILT_IN_SPACES if space.name == "ros")


def members(case):
    return [(param.name, len(param.sample())) for param in case.values.params]


def suits_a_shader(case):
    """A shader's sines are promised only for a few turns."""
    units = [param.type for param in case.values.params for _ in param.sample()]
    return case.type == "f32" and all(abs(x) < 10 for params, _, _ in records(case)
                                      for unit, x in zip(units, params) if unit == "rad")


@functools.cache
def cases(for_shader):
    """Each quantity takes its turn, with the next seed that suits."""
    chosen = []
    for turn in range(COUNT):
        for seed in itertools.count(turn, COUNT * len(ROTATION)):
            case = Case(seed)
            fits = sum(count for _, count in members(case)) + 9 < WIDTH
            if fits and (not for_shader or suits_a_shader(case)):
                break
        if for_shader and "matri" in case.quantity:
            case.detail = COLUMN_VECTORS_BY_ROWS
            case.rounds = [case.make_round() for _ in case.rounds]
        chosen.append(case)
    return chosen


def records(case):
    """Each as the params' numbers, the inputs, and the answers that would do."""
    for params, listed in case.rounds:
        for column, row, inputs, answers in listed:
            if answers and case.shape == "batch":
                yield inputs, [], answers
            elif answers:
                yield params, [column, row] * (case.shape == "raster") + inputs, answers


def calls_of(case):
    """With each call, the answers for each of its rows."""
    types = [{"f32": "float", "f64": "double"}[t] for t in (
        case.type if case.shape == "raster" else case.in_type, case.out_type)]

    def call(function, inputs, outputs, rows):
        return Call(case.name, function, members(case), inputs, outputs, rows, tuple(types))

    rows = list(records(case))
    if case.shape == "raster":
        seen = [row for row in rows if not row[2][0][0][0].is_nan()]
        yield call(case.name, 3, 3, [p + i for p, i, _ in seen]), [a for _, _, a in seen]
        yield (call(f"{case.name}_valid", 3, "bool", [p + i for p, i, _ in rows]),
               [[[(Decimal(row in seen), 0)]] for row in rows])
    elif case.shape != "records":
        kind = "pose" if "pose" in case.quantity else "matrix"
        yield call(case.name, 0, kind, [p for p, _, _ in rows]), [a for _, _, a in rows]
    else:
        for name, part in function_names(case):
            count = part.stop - part.start
            yield (call(name, count, count, [p + i[part] for p, i, _ in rows]),
                   [[answer[part] for answer in answers] for _, _, answers in rows])


def function_names(case):
    """Each with its part of a record. Repeats are numbered in the order of the kernel's block."""
    if len(case.fields) == 1:
        yield case.name, slice(0, NUMBERS[case.quantity])
        return
    seen = []
    for quantity, _, offset in (option.split() for option in case.options if " at " in option):
        seen.append(quantity)
        first = case.inputs.index(int(offset))
        number = seen.count(quantity) if seen.count(quantity) > 1 else ""
        yield f"{case.name}_{quantity}{number}", slice(first, first + NUMBERS[quantity])


def agrees(case, got, answer, slack):
    limits = [case.limits(exact, slack * error) for exact, error in answer]
    return all(low <= x <= high for x, (low, high) in zip(got, limits, strict=True))


def check(language):
    chosen = cases(language in tools.SHADING)
    slack = SHADER_SLACK if language in tools.SHADING else 1
    planned = [(case, *pair) for case in chosen for pair in calls_of(case)]
    source = "".join(case.program() for case in chosen)
    results = run(source, [call for _, call, _ in planned], language)
    for (case, call, expected), all_got in zip(planned, results):
        for row, answers, got in zip(call.rows, expected, all_got, strict=True):
            assert any(agrees(case, got, answer, slack) for answer in answers), (
                f"{case.program()}\n{call.function}{[float(x) for x in row]} gave {got}, and not\n"
                f"{[(float(x), float(error)) for x, error in answers[0]]}")


tap.main((language, lambda _, language=language: check(language))
         for language in [*tools.SHADING, *C_COMPILERS])
