"""xfold's diagnostics as Python's objects, errors and warnings."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from . import _native

T = TypeVar("T")


@dataclass(frozen=True)
class Place:
    """Part of a file. Lines and columns count from 1, and the end is just past it."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int


@dataclass(frozen=True)
class Edit:
    """Part of a correction: `text` replaces what is at `place`."""

    place: Place
    text: str


@dataclass(frozen=True)
class Diagnostic:
    """An "error", a "warning" or one of their "note"s. The code is stable; the message is not."""

    severity: str
    code: str
    message: str
    place: Place | None
    notes: tuple[Diagnostic, ...]
    edits: tuple[Edit, ...]

    def __str__(self) -> str:
        at = f"{self.place.file}:{self.place.line}:{self.place.column}: " if self.place else ""
        kind = "note" if self.severity == "note" else f"{self.severity}[{self.code}]"
        return "\n".join([f"{at}{kind}: {self.message}", *map(str, self.notes)])


@dataclass(frozen=True)
class Report:
    """What `check` found, and how much it checked. As a string it is what the command prints."""

    text: str
    diagnostics: tuple[Diagnostic, ...]
    frames: int
    assertions: int
    loops: int
    kernels: int
    failed: int
    sampled: int

    @property
    def ok(self) -> bool:
        """Whether there is no error. There may be warnings."""
        return all(diagnostic.severity != "error" for diagnostic in self.diagnostics)

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.text


class Error(Exception):
    """xfold refused a file, a path or a value. `diagnostics` has the reasons as data."""

    __module__ = "xfold"

    def __init__(self, text: str, diagnostics: tuple[Diagnostic, ...] = ()) -> None:
        super().__init__(text)
        self.diagnostics = diagnostics

    @property
    def code(self) -> str | None:
        """That of the first error, such as "loop-open"."""
        return next((said.code for said in self.diagnostics if said.severity == "error"), None)


class DiagnosticWarning(UserWarning):
    """One of xfold's warnings. `diagnostic` has it as data."""

    __module__ = "xfold"

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


def _diagnostic(fields: _native.Diagnostic) -> Diagnostic:
    severity, code, message, place, notes, edits = fields
    return Diagnostic(("error", "warning", "note")[severity], code, message,
                      Place(*place) if place else None, tuple(map(_diagnostic, notes)),
                      tuple(Edit(Place(*where), text) for where, text in edits))


def read(report: _native.Report) -> tuple[str, tuple[Diagnostic, ...]]:
    """A report's text and diagnostics."""
    text, found = _native.read_report(report)
    diagnostics = tuple(map(_diagnostic, found))
    if any(diagnostic.code == "out-of-memory" for diagnostic in diagnostics):
        raise MemoryError
    return text, diagnostics


def _callers_level() -> int:
    """The stack level, from `call`, of the first frame outside this package."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


def call(function: Callable[..., T | None], *arguments: Any, warn: bool = True) -> T:
    """Calls a native function with a report. A failure raises, and the rest become warnings."""
    report = _native.new_report()
    result = function(*arguments, report)
    text, diagnostics = read(report)
    if result is None:
        raise Error(text.removeprefix("xfold: ").rstrip(), diagnostics)
    for diagnostic in diagnostics if warn else ():
        warnings.warn(DiagnosticWarning(diagnostic), stacklevel=_callers_level())
    return result
