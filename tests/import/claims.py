"""Holds an imported file to the claims that a reader in references.py makes of it."""

from pathlib import Path

import numpy as np

import tap


def hold(path, claims, options="", digits=1e-7, status=0):
    """`digits` is how far the file's rotations are from true ones, which xfold snaps them to."""
    def spelt(vector):
        return ", ".join(f"{x:.17g}" for x in vector)
    lines = [f'assert "{source}" -> "{target}" maps point ({spelt(point)}) to ({spelt(expected)}) '
             f"within {digits * max(10, *np.abs(expected), *np.abs(point)) * 3:.3g}"
             for source, target, point, expected in claims]
    Path("claims.xf").write_text("\n".join([f'import "{path}" {options}', *lines]))
    result = tap.run(tap.XFOLD, "check", "claims.xf", status=status)
    assert lines and f"checked {len(lines)} assertion" in result.stdout + result.stderr, result
    return result.stderr


def real(relative):
    return tap.data("data/calibration") / relative
