"""Saying what pasted numbers are."""

import json
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import numbers
from ._report import call


@dataclass(frozen=True)
class Identity:
    """`text` is what `xfold identify` prints, and `facts` what it prints with --json."""

    text: str
    facts: dict[str, Any]

    def __str__(self) -> str:
        return self.text


def identify(pasted: str | ArrayLike, read_as: str | None = None) -> Identity:
    """Says what a matrix, a quaternion or a pose is, and gives steps that reproduce it.

    It may be an array, or text as any program printed it. `read_as` settles what that leaves open,
    in the words of the command's --as: "wxyz", or "row_vectors".
    """
    text = pasted if isinstance(pasted, str) else _written(numbers(pasted, "the matrix"))
    return Identity(call(_native.identify, text, read_as, False),
                    json.loads(call(_native.identify, text, read_as, True, warn=False)))


def _written(array: Any) -> str:
    """With the digits of its own type, so that float32's rounding is seen as rounding."""
    return f"[{', '.join(map(_written, array))}]" if array.ndim else str(array)
