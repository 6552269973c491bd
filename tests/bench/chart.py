"""Draws the manual's chart from `./dev bench --json RESULTS`: chart.py RESULTS OUT.svg"""

import json
import math
import sys
from collections.abc import Iterator
from html import escape
from pathlib import Path

from kernels import IN_CACHE, PEER_FLAGS, RIVAL_BUILDS, Race

WIDTH, LEFT, RIGHT, GAP, BAR = 720, 116, 50, 9, 12
INK, FAINT = "#1f2328", "#d0d7de"
SERIES = {"best": "#0969da", "avx2": "#e08a1e"}
ISA_NAMES = {"avx512": "AVX-512", "avx2": "AVX2", "neon": "NEON", "scalar": "no vectors"}


def text(x: float, y: float, words: str, more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {more}>{escape(words)}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{height}" fill="{colour}"/>'


def draw(machine: str, races: list[Race]) -> Iterator[str]:
    """Ratios suit a logarithmic axis: bars start at 1, and a loss points left."""
    workloads = list(dict.fromkeys(race.workload for race in races))
    doublings = [math.log2(race.speed("gcc")) for race in races]
    low, high = math.floor(min(*doublings, 0) - 0.3), math.ceil(max(*doublings, 1))
    series = {race.limit: race.isa for race in races}
    top, bars = 56 + 18 * len(series), (BAR + 1) * len(series)
    pitch = bars + GAP
    bottom = top + pitch * len(workloads)

    def x_of(doubling: float) -> float:
        return LEFT + (WIDTH - LEFT - RIGHT) * (doubling - low) / (high - low)

    yield (f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 52}" '
           f'width="{WIDTH}" font-family="sans-serif" font-size="12" fill="{INK}">')
    yield box(0, 0, WIDTH, bottom + 52, "white")
    yield text(16, 26, "Speed of one portable -O2 build over the fastest peer",
               'font-size="16" font-weight="bold"')
    yield text(16, bottom + 42, f"{IN_CACHE:,} records; {machine}", 'fill="#59636e"')
    for place, (limit, isa) in enumerate(series.items()):
        yield box(16, 41 + 18 * place, BAR, BAR, SERIES[limit])
        yield text(34, 51 + 18 * place,
                   f"xfold with {ISA_NAMES[isa]}, peers at {PEER_FLAGS[RIVAL_BUILDS[limit]]}")
    for doubling in range(low, high + 1):
        yield box(x_of(doubling) - 0.5, top - 6, 1, bottom - top + 6, FAINT if doubling else INK)
        yield text(x_of(doubling), bottom + 16, f"{2.0 ** doubling:g}×", 'text-anchor="middle"')
    for row, workload in enumerate(workloads):
        yield text(LEFT - 12, top + pitch * row + bars / 2 + 4, workload, 'text-anchor="end"')
    for race, length in zip(races, doublings):
        y = top + pitch * workloads.index(race.workload)
        y += (BAR + 1) * list(series).index(race.limit)
        start, end = sorted([x_of(0), x_of(length)])
        yield box(start, y, end - start, BAR, SERIES[race.limit])
        yield text(end + 4, y + BAR - 2, f"{2 ** length:.2f}", 'font-size="11"')
    yield "</svg>"


def main() -> None:
    if len(sys.argv) != 3:
        raise SystemExit(__doc__)
    results = json.loads(Path(sys.argv[1]).read_text())
    races = [Race(**race) for race in results["races"]
             if race["records"] == IN_CACHE and race["limit"] in SERIES
             and "gcc" in race["ns"]["xfold"]]
    if not races:
        raise SystemExit(f"{sys.argv[1]} has no results for gcc at {IN_CACHE} records")
    Path(sys.argv[2]).write_text("\n".join(draw(results["machine"], races)) + "\n", "utf-8")


if __name__ == "__main__":
    main()
