"""Loading and checking files, and what a loaded one declares."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Collection, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from . import _native, _params
from ._declarations import Convention, Frame, Param, convention_of, frame_of, param_of
from ._path import Path
from ._report import Report, call, read
from ._runner import Recipe

FileName = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Option = str | tuple[int, int]

ALLOW_FAILED_CLAIMS = 1
ISA_FLAGS = {"scalar": 0, "sse2": 2, "wasm": 2, "avx2": 4, "avx512": 8, "neon": 16}
PATHS_KEPT = 256


class Code(NamedTuple):
    """C, as `xfold compile` writes it."""

    source: str
    header: str


class Program:
    """A file that has passed its checks, with all that it imports. `load` and `loads` make one.

    It never changes, threads may share it, and it pickles with the contents of its files. A
    notebook shows it as a picture of its frames.
    """

    __module__ = "xfold"

    def __init__(self, name: bytes, options: tuple[bytes, ...], files: _native.Files,
                 flags: int, warn: bool = True) -> None:
        self._request = name, options, flags
        self._handle = call(_native.load, name, options, files, flags, warn=warn)
        self._paths: dict[Recipe, Path] = {}

    @functools.cached_property
    def frames(self) -> Mapping[str, Frame]:
        """By name, in order of declaration."""
        return MappingProxyType({row[0]: frame_of(row) for row in _native.frames(self._handle)})

    @functools.cached_property
    def params(self) -> Mapping[str, Param]:
        """By name, in order of declaration."""
        return MappingProxyType({row[0]: param_of(row) for row in _native.params(self._handle)})

    @functools.cached_property
    def conventions(self) -> Mapping[str, Convention]:
        """By name, the built-in ones first."""
        rows = _native.conventions(self._handle)
        return MappingProxyType({row[0]: convention_of(row) for row in rows})

    @property
    def chains(self) -> tuple[str, ...]:
        """The names of its chains."""
        return tuple(_native.chains(self._handle))

    @property
    def files(self) -> tuple[str, ...]:
        """The names of the files that it read."""
        return tuple(os.fsdecode(name) for name, _ in self._files)

    def path(self, source: str, target: str, *, backend: str = "auto") -> Path:
        """Coordinates in the frame `source` go in, and coordinates in `target` come out.

        With the `backend` "auto", a kernel starts on the portable evaluator, and moves to the JIT
        once it has been given enough work. "jit" and "portable" choose for good.
        """
        if not isinstance(target, str):
            raise TypeError(f"a frame's name must be a str, not {type(target).__name__}")
        return self._path(Recipe(source, target, backend=backend))

    def chain(self, name: str, *, backend: str = "auto") -> Path:
        """The path that a `chain` of the file names."""
        return self._path(Recipe(name, None, backend=backend))

    def c_source(self, header_name: str = "kernels.h", *, standalone: bool = False,
                 isa: Collection[str] = tuple(ISA_FLAGS)) -> Code:
        """The file's kernels as C. The source includes the header as `header_name`.

        `isa` names the instruction sets to write vector code for, such as ["avx2", "neon"].
        """
        if unknown := set(isa) - ISA_FLAGS.keys():
            raise ValueError(f"isa is a list from {', '.join(ISA_FLAGS)}; not {min(unknown)!r}")
        left_out = sum(set(ISA_FLAGS.values()) - {ISA_FLAGS[name] for name in isa})
        return Code(*call(_native.emit_c, self._handle, header_name, left_out | bool(standalone)))

    def source(self, target: str) -> str:
        """The file's kernels as one file of "glsl", "hlsl", "wgsl" or "inline" C."""
        return call(_native.emit, self._handle, target)

    def svg(self, *, params: _params.Values | None = None, **named: ArrayLike) -> str:
        """A picture of the frames. A param that is given no value is at rest."""
        settings = _params.settings(self, _params.merged(params, named))
        return call(_native.view, self._handle, settings)

    def _repr_svg_(self) -> str | None:
        return self.svg() if self.frames else None

    def __repr__(self) -> str:
        return f"<xfold.Program {os.fsdecode(self._request[0])!r}>"

    def __reduce__(self) -> tuple[Callable[..., Program], tuple[Any, ...]]:
        name, options, flags = self._request
        return _restore, (name, options, self._files, flags)

    @functools.cached_property
    def _files(self) -> _native.Files:
        return tuple(_native.files(self._handle))

    def _path(self, recipe: Recipe) -> Path:
        """Asked for again, a path still has its kernels."""
        path = self._paths.get(recipe)
        if path is None:
            if len(self._paths) >= PATHS_KEPT:
                self._paths.clear()
            path = self._paths.setdefault(recipe, Path(self, recipe))
        return path


@functools.lru_cache(maxsize=16)
def _restore(name: bytes, options: tuple[bytes, ...], files: _native.Files, flags: int) -> Program:
    """A worker that is sent one program many times loads it once."""
    return Program(name, options, files, flags, warn=False)


def _options(options: Mapping[str, Option] | None,
             named: Mapping[str, Option]) -> tuple[bytes, ...]:
    def written(value: Option) -> str:
        return ",".join(map(str, value)) if isinstance(value, (tuple, list)) else str(value)
    pairs = [*(options or {}).items(), *named.items()]
    return tuple(f"{key}={written(value)}".encode() for key, value in pairs)


def load(file: FileName, /, *, options: Mapping[str, Option] | None = None,
         allow_failed_claims: bool = False, **named: Option) -> Program:
    """Reads and checks an .xf file, a URDF robot, a calibration or a scene. It may be a folder.

    What an imported format leaves open is given by keyword or in `options`, as in `imu="flu"` or
    `size=(1224, 370)`. Any error raises `Error`. With `allow_failed_claims`, a false assertion or
    an open loop is only a warning, so that the frames can still be drawn and explained.
    """
    flags = ALLOW_FAILED_CLAIMS if allow_failed_claims else 0
    return Program(os.fsencode(file), _options(options, named), (), flags)


def loads(text: str | bytes, /, *, name: FileName = "<text>",
          options: Mapping[str, Option] | None = None, allow_failed_claims: bool = False,
          **named: Option) -> Program:
    """As `load`, from text. Diagnostics call it `name`, and imports are found beside that."""
    if not isinstance(text, (str, bytes)):
        raise TypeError(f"text must be str or bytes, not {type(text).__name__}")
    file = os.fsencode(name), text.encode() if isinstance(text, str) else text
    flags = ALLOW_FAILED_CLAIMS if allow_failed_claims else 0
    return Program(file[0], _options(options, named), (file,), flags)


def check(file: FileName, /, *, options: Mapping[str, Option] | None = None,
          **named: Option) -> Report:
    """Checks a file as `xfold check` does. What is wrong with it is reported, and not raised."""
    report = _native.new_report()
    counts = _native.check(os.fsencode(file), _options(options, named), (), 0, report)
    return Report(*read(report), *counts or (0,) * 6)
