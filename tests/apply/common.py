"""What the tests of xfold apply share: running it, paths with known effects, and making files."""

import struct
import subprocess
from pathlib import Path

import tap

FRAMES = """
convention swapped { x left; y forward; z up; unit m; front ccw }
frame a : ros
frame mirrored : swapped in a
frame turned : ros in a { yaw right 90 deg }
frame shifted : ros in a { translate (-0.5, -10, -100) m }
frame survey : ros in a { translate (-500000, -4000000, 0) m }
frame turned_mirror : swapped in turned
frame stretched : ros
transform a -> stretched { scale (2, 1, 1) }
frame huge : ros
transform a -> huge { scale 1e30 }
frame flat : ros
transform a -> flat { scale (1, 1, 0) }
frame eye : opencv in a
frame image : opencv_image
transform eye -> image { pinhole (fx: 100, fy: 100, cx: 50, cy: 40) }
"""

# (x, y, z) becomes (-x, y, z), and faces are reversed.
MIRROR = ["--from", "gltf", "--to", "unity"]
# (x, y, z) becomes (-y, z, x).
SWAP = ["--from", "ros", "--to", "unity"]


def to(frame):
    """From `a` of FRAMES. mirrored gives (y, x, z), and turned (-y, x, z)."""
    Path("frames.xf").write_text(FRAMES)
    return ["frames.xf", "--from", "a", "--to", frame]


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def attempt(name, content, *arguments, output=None):
    Path(name).write_bytes(as_bytes(content))
    output = Path(output or "out." + name.partition(".")[2])
    output.unlink(missing_ok=True)
    result = subprocess.run([tap.XFOLD, "apply", "-i", name, "-o", output, *arguments],
                            capture_output=True, text=True)
    return result, output


def convert(name, content, *arguments, warns=None, says=""):
    """Gives the output. There must be no warning, or one that holds `warns`."""
    result, output = attempt(name, content, *arguments)
    assert result.returncode == 0, result.stderr
    if warns:
        assert "warning[" in result.stderr and warns in result.stderr, result.stderr
    else:
        assert result.stderr.count("\n") == 1, result.stderr
    assert says in result.stderr.splitlines()[-1], result.stderr
    return output.read_bytes()


def expect(name, content, expected, *arguments, **checks):
    got = convert(name, content, *arguments, **checks)
    assert got == as_bytes(expected), f"got {got!r},\nnot {expected!r}"


def refuse(name, content, words, *arguments, status=1, output=None):
    result, written = attempt(name, content, *arguments, output=output)
    assert result.returncode == status, result.stderr
    assert all(word in result.stderr for word in words), result.stderr
    assert not written.exists() and not list(Path().glob(".xfold*"))


def ply(encoding, declarations, body=b""):
    """`declarations` has a semicolon between lines."""
    lines = ["ply", f"format {encoding} 1.0", *declarations.split("; "), "end_header", ""]
    return "\n".join(lines).encode() + as_bytes(body)


def xyz_properties(kind, prefix=""):
    return "; ".join(f"property {kind} {prefix}{axis}" for axis in "xyz")


def pcd(fields, sizes, types, points, data, body, more=""):
    return (f"VERSION 0.7\nFIELDS {fields}\nSIZE {sizes}\nTYPE {types}\n{more}"
            f"WIDTH {points}\nHEIGHT 1\nPOINTS {points}\nDATA {data}\n").encode() + as_bytes(body)


def lzf_block(data):
    """Valid, though it compresses nothing."""
    runs = [data[i:i + 32] for i in range(0, len(data), 32)]
    packed = b"".join(bytes([len(run) - 1]) + run for run in runs)
    return struct.pack("<II", len(packed), len(data)) + packed


def read_lzf_block(block):
    """Gives its data, and what follows it."""
    packed, size = struct.unpack_from("<II", block)
    out, at = bytearray(), 8
    while at < 8 + packed:
        length, distance = block[at] >> 5, block[at] & 31
        at += 1
        if length == 0:
            out += block[at:at + distance + 1]
            at += distance + 1
            continue
        if length == 7:
            length, at = length + block[at], at + 1
        distance, at = (distance << 8 | block[at]) + 1, at + 1
        for _ in range(length + 2):
            out.append(out[-distance])
    assert len(out) == size
    return bytes(out), block[at:]
