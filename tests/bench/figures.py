"""What the parts of the benchmark share: targets, tables, and the timing of whole commands."""

import math
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Target:
    """A measured figure, and the bound that the project holds it to."""

    name: str
    value: float
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        return ((self.at_least is None or self.value >= self.at_least)
                and (self.at_most is None or self.value <= self.at_most))

    @property
    def bound(self) -> str:
        return f">= {self.at_least:g}" if self.at_most is None else f"<= {self.at_most:.3g}"


def best_seconds(commands: Sequence[Command], repeats: int) -> list[float]:
    """Runs the commands in turn, again and again, and gives each one's best time."""
    best = [math.inf] * len(commands)
    for _ in range(repeats):
        for index, command in enumerate(commands):
            start = time.perf_counter()
            run = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
            best[index] = min(best[index], time.perf_counter() - start)
            if run.returncode != 0:
                raise SystemExit(f"{command[0]} failed:\n{run.stderr.decode(errors='replace')}")
    return best


def three_digits(value: float) -> str:
    return f"{value:.{max(0, 2 - math.floor(math.log10(value)))}f}" if value > 0 else "0"


def print_table(title: str, rows: Sequence[Sequence[str]]) -> None:
    """As Markdown, so that it can go into the manual. The first row is the heading."""
    widths = [max(len(cell) for cell in column) for column in zip(*rows)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    print(f"\n{title}\n")
    for row in [rows[0], rule, *rows[1:]]:
        cells = [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]
        print("|", " | ".join(cells), "|", flush=True)
