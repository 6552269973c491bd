"""Lists the outcome of each case in the log of a `meson test` run: list_results.py LABEL LOG.

Meson counts programs. One that speaks TAP holds many cases, and can also fail outside all of them.
"""

import json
import re
import sys
from collections.abc import Iterator

TAP_CASE = re.compile(r"^(not )?ok\b[ \d-]*(.*)$", re.MULTILINE)
OUTCOMES = {"OK": "passed", "SKIP": "skipped"}


def outcomes(name: str, result: str, output: str) -> Iterator[tuple[str, str]]:
    cases = TAP_CASE.findall(output)
    for failed, case in cases:
        skipped = "# skip" in case.lower()
        yield "failed" if failed else "skipped" if skipped else "passed", f"{name}: {case}"
    whole = OUTCOMES.get(result, "failed")
    if not cases or (whole == "failed" and not any(failed for failed, _ in cases)):
        yield whole, f"{name} ({result.lower()} after {len(cases)} cases)"


def main(label: str, log_path: str) -> None:
    with open(log_path, encoding="utf-8") as log:
        programs = [json.loads(line) for line in log]
    if not programs:
        print(f"failed {label}: no test ran")
    for program in programs:
        for outcome, name in outcomes(program["name"], program["result"], program["stdout"]):
            print(f"{outcome} {label}: {name}")


if __name__ == "__main__":
    main(*sys.argv[1:])
