"""xfold apply on whole files: text against awk, and binary PLY against cp.

Every contestant reads a file in the page cache and writes a new one beside it.
"""

import math
import random
import struct
import subprocess
from array import array
from pathlib import Path

from figures import Command, Target, best_seconds, print_table, three_digits

LINES = 1_000_000
PLY_BYTES = 1_000_000_000
RECORDS_IN_A_PATTERN = 10_000
REPEATS = 4

FRAMES = """
frame base : ros
frame lidar : ros in base { yaw left 30 deg; pitch down 7 deg; translate (0.2, -0.4, 1.1) m }
"""
PLY_PROPERTIES: dict[str, list[str]] = {
    "positions": [],
    "normals and colour": ["float nx", "float ny", "float nz",
                           "uchar red", "uchar green", "uchar blue"],
}
Matrix = list[list[float]]


def assert_moved(matrix: Matrix, old: list[float], new: list[float], tolerance: float) -> None:
    for row, got in zip(matrix, new):
        if abs(math.fsum(a * b for a, b in zip(row, [*old, 1])) - got) > tolerance:
            raise SystemExit(f"{old} became {new}")


def time_once(command: Command, output: Path) -> float:
    """Removing the last output is not part of anyone's time."""
    output.unlink(missing_ok=True)
    return best_seconds([command], 1)[0]


def race(commands: list[Command], output: Path) -> list[float]:
    """The last contestant's output is left to be checked."""
    rounds = [[time_once(command, output) for command in commands] for _ in range(REPEATS)]
    return [min(times) for times in zip(*rounds)]


def text(apply: list[str | Path], matrix: Matrix, scratch: Path) -> list[float]:
    generator = random.Random(1)
    source, output = scratch / "in.xyz", scratch / "out.xyz"
    source.write_text("".join(f"{generator.uniform(-100, 100):.6f}{end}"
                              for _ in range(LINES) for end in "  \n"))
    sums = ", ".join(f"{a!r} * $1 + {b!r} * $2 + {c!r} * $3 + {d!r}" for a, b, c, d in matrix[:3])
    # Seventeen digits are what awk needs to lose nothing; its own default is six.
    formats = [" ".join([f"%.{digits}g"] * 3) for digits in (6, 17)]
    commands: list[Command] = [["awk", f'{{ printf "{form}\\n", {sums} > "{output}" }}', source]
                               for form in formats]
    commands.append([*apply, "-i", source, "-o", output])
    for command in commands[1:]:
        time_once(command, output)
        pairs = list(zip(source.read_text().splitlines(), output.read_text().splitlines(),
                         strict=True))
        for old, new in pairs[::997]:
            assert_moved(matrix, [*map(float, old.split())], [*map(float, new.split())], 1e-12)
    return race(commands, output)


def binary(apply: list[str | Path], matrix: Matrix, scratch: Path, more: list[str]) -> list[float]:
    """Positions, and then `more` properties: floats, or bytes of colour."""
    generator = random.Random(2)
    properties = ["float x", "float y", "float z", *more]
    floats = sum(name.startswith("float") for name in properties)
    pattern = b"".join(array("f", [generator.uniform(-100, 100) for _ in range(floats)]).tobytes()
                       + generator.randbytes(len(properties) - floats)
                       for _ in range(RECORDS_IN_A_PATTERN))
    copies = PLY_BYTES // len(pattern)
    header = ["ply", "format binary_little_endian 1.0",
              f"element vertex {copies * RECORDS_IN_A_PATTERN}",
              *(f"property {name}" for name in properties), "end_header", ""]
    source, output = scratch / "in.ply", scratch / "out.ply"
    with source.open("wb") as file:
        file.write("\n".join(header).encode())
        file.writelines([pattern] * copies)
    subprocess.run(["sync", source], check=True)
    seconds = race([["cp", source, output],
                    [*apply, "-i", source, "-o", output]], output)
    size = len(pattern) // RECORDS_IN_A_PATTERN
    with output.open("rb") as file:
        for copy in range(0, copies, 97):
            file.seek(len("\n".join(header)) + copy * len(pattern) + copy % 1000 * size)
            assert_moved(matrix, [*struct.unpack_from("<3f", pattern, copy % 1000 * size)],
                         [*struct.unpack("<3f", file.read(12))], 1e-5)
    source.unlink()
    output.unlink()
    return seconds


def run(xfold: Path, scratch: Path) -> list[Target]:
    (scratch / "frames.xf").write_text(FRAMES)
    path: list[str | Path] = [scratch / "frames.xf", "--from", "lidar", "--to", "base"]
    rows = subprocess.check_output([xfold, "matrix", *path], text=True).splitlines()
    matrix = [[float(word) for word in row.split()] for row in rows]
    apply: list[str | Path] = [xfold, "apply", *path]

    awk_rounded, awk_exact, ours = text(apply, matrix, scratch)
    results = [("1,000,000 lines of x y z", "awk, 17 digits", awk_exact, ours),
               ("1,000,000 lines of x y z", "awk, 6 digits", awk_rounded, ours)]
    targets = [Target("apply to text, speed against awk", awk_rounded / ours, at_least=5)]
    for name, more in PLY_PROPERTIES.items():
        copy, ours = binary(apply, matrix, scratch, more)
        results.append((f"1 GB of binary PLY, {name}", "cp", copy, ours))
        targets.append(Target(f"apply to PLY with {name}, time against cp", ours / copy,
                              at_most=1.5))
    print_table("xfold apply, through a rotation and a translation", [
        ["File", "Peer", "Peer, s", "xfold, s", "Speed"],
        *([file, peer, three_digits(theirs), three_digits(ours), three_digits(theirs / ours)]
          for file, peer, theirs, ours in results)])
    return targets
