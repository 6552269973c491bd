"""Files that other programs wrote, through a path that turns, stretches, shifts and mirrors.

Each is compared field by field, using the plain readers here, and each mesh is read by assimp too.
"""

import json
import re
import struct
from functools import partial
from pathlib import Path

import numpy as np
import tap
from common import read_lzf_block

FILES = {
    "kitti": ["velodyne_000000.bin"],
    "obj": ["blender_normals.obj", "meshlab_colour_normals_large.obj", "negative_v_vt_vn.obj",
            "rhino_crlf_continuation.obj"],
    "pcd": ["ascii_utm_float32.pcd", "ascii_v5_bunny.pcd", "binary_double_utm.pcd",
            "binary_rgb_normals.pcd", "compressed_viewpoint_rgb.pcd"],
    "ply": ["blender_ascii_normals_quads.ply", "happly_be_double.ply",
            "happly_le_double_faces_first.ply", "meshlab_le_colour_texcoord.ply",
            "pyntcloud_le_colour_normals.ply", "pyntcloud_le_crlf.ply"],
}
# assimp cannot read faces that come before their vertices.
BEYOND_ASSIMP = ["happly_le_double_faces_first.ply"]

PATH = """frame a : ros
frame b : ros
transform a -> b mirrored { scale (-1, 2, 3); rotate 30 deg about z; translate (1, -2, 0.5) m }
"""
COS, SIN = np.sqrt(3) / 2, 0.5
LINEAR = np.array([[COS, -SIN, 0], [SIN, COS, 0], [0, 0, 1]]) @ np.diag([-1, 2, 3])
SHIFT = np.array([1, -2, 0.5])
POSITION, NORMAL = ["x", "y", "z"], ["nx", "ny", "nz"]

# A reader gives the text that must stay the same, and a dictionary of fields.


def read_kitti(content):
    return b"", dict(zip("xyzr", np.frombuffer(content, "<f4").reshape(-1, 4).T))


def read_obj(content):
    fields = {"v": [], "vn": [], "vertex_indices": []}

    def take_vector(match):
        fields[match[1]].append([float(word) for word in match[2].split()])
        return match[1]

    def take_face(match):
        fields["vertex_indices"].append(match[1].replace("\\", " ").split())
        return "f" + "".join(sorted(match[1]))
    text = re.sub(r"^(vn?)((?: +\S+){3})", take_vector, content.decode(), flags=re.M)
    text = re.sub(r"^f((?:.*\\\r?\n)*.*)", take_face, text, flags=re.M)
    vectors = [*np.array(fields.pop("v")).T, *np.array(fields.pop("vn")).T]
    return text, fields | dict(zip(POSITION + NORMAL, vectors))


def read_ply(content):
    header, body = re.match(rb"(.*?end_header\r?\n)(.*)", content, re.S).groups()
    words, at, fields = iter(body.split()), 0, {}
    codes = {"uchar": "B", "int": "i", "uint": "I", "float": "f", "double": "d"}

    def take(kind):
        nonlocal at
        if b"ascii" in header:
            return float(next(words))
        code = (">" if b"big_endian" in header else "<") + codes[kind]
        at += struct.calcsize(code)
        return np.frombuffer(body, code, 1, at - struct.calcsize(code))[0]
    for element in header.decode().split("element ")[1:]:
        name, count = element.split()[:2]
        properties = [line.split() for line in re.findall(r"property (.*)", element)]
        for _ in range(int(count)):
            for *kinds, field in properties:
                value = ([take(kinds[2]) for _ in range(int(take(kinds[1])))]
                         if kinds[0] == "list" else take(kinds[0]))
                key = field if name == "vertex" or kinds[0] == "list" else f"{name} {field}"
                fields.setdefault(key, []).append(value)
    return header + body[at:] * (at > 0), fields


def read_pcd(content):
    header, body = re.match(rb"(.*?\nDATA \w+\n)(.*)", content, re.S).groups()
    lines = {words[0]: words[1:] for words in map(str.split, header.decode().splitlines())}
    names = [name.lower().replace("normal_", "n") for name in lines["FIELDS"]]
    types = [np.dtype(f"<{kind.lower()}{size}") for kind, size in zip(lines["TYPE"], lines["SIZE"])]
    count, rest = int(lines["POINTS"][0]), b""
    if lines["DATA"] == ["ascii"]:
        columns = np.array([float(word) for word in body.split()]).reshape(count, -1).T
    elif lines["DATA"] == ["binary"]:
        records = np.frombuffer(body, list(zip(names, types)), count)
        columns, rest = [records[name] for name in names], body[records.nbytes:]
    else:
        body, rest = read_lzf_block(body)
        starts = np.cumsum([0] + [count * kind.itemsize for kind in types])
        columns = [np.frombuffer(body, kind, count, start) for kind, start in zip(types, starts)]
    return re.sub(rb"VIEWPOINT.*", b"", header) + rest, dict(zip(names, columns))


READERS = {"kitti": read_kitti, "obj": read_obj, "pcd": read_pcd, "ply": read_ply}


def assert_moved(points, normals, new_points, new_normals, epsilon):
    error = np.abs(new_points - (points @ LINEAR.T + SHIFT))
    assert np.all(error <= epsilon * (np.abs(points) @ np.abs(LINEAR.T) + np.abs(SHIFT)))
    if normals is not None:
        expected = normals @ np.linalg.inv(LINEAR)
        lengths = np.linalg.norm(expected, axis=1, keepdims=True)
        expected /= np.where(lengths == 0, 1, lengths)
        assert np.allclose(new_normals, expected, 0, epsilon, equal_nan=True)


def vectors(fields, names):
    return np.array([fields[name] for name in names], float).T if names[0] in fields else None


def compare(before, after):
    assert before[0] == after[0] and before[1].keys() == after[1].keys()
    old, new = before[1], after[1]
    single = np.asarray(old["x"]).dtype.itemsize == 4
    assert_moved(vectors(old, POSITION), vectors(old, NORMAL), vectors(new, POSITION),
                 vectors(new, NORMAL), 2.0 ** -24 * 1.001 if single else 2.0 ** -49)
    for name in old.keys() - {*POSITION, *NORMAL}:
        if name == "vertex_indices":
            assert new[name] == [face[::-1] for face in old[name]]
        elif name == "texcoord":
            assert new[name] == [uv[4:6] + uv[2:4] + uv[0:2] for uv in old[name]]
        else:
            assert np.array(new[name]).tobytes() == np.array(old[name]).tobytes(), name


def apply(source, backend):
    Path("path.xf").write_text(PATH)
    output = Path(backend + source.suffix)
    result = tap.run(tap.XFOLD, "apply", "path.xf", "--from", "a", "--to", "b", "-i", source,
                     "-o", output, "--backend", backend)
    assert f"{backend} back end" in result.stderr
    return output


def has_jit():
    try:
        tap.run(tap.XFOLD, "apply", "--from", "ros", "--to", "ros", "-i", "-", "-o", "-",
                "--backend", "jit", input="1 2 3")
        return True
    except AssertionError as failure:
        assert "no-jit" in str(failure)
        return False


def check_fields(kind, name, backend, _):
    source = tap.data(f"data/{kind}/{name}")
    if backend == "jit" and not has_jit():
        raise tap.Skip("there is no JIT")
    compare(*(READERS[kind](file.read_bytes()) for file in (source, apply(source, backend))))


def check_warnings(kind, name, _):
    """The only true one: this file's float32 cannot hold its UTM coordinates."""
    result = tap.run(tap.XFOLD, "apply", "--from", "gltf", "--to", "unity",
                     "-i", tap.data(f"data/{kind}/{name}"), "-o", "out")
    expected = ["precision-lost"] if name == "ascii_utm_float32.pcd" else []
    assert re.findall(r"warning\[(.*?)\]", result.stderr) == expected, result.stderr


def corners_by_assimp(file, step):
    """Each attribute, for each corner of each face in turn."""
    tap.run("assimp", "export", file, "scene.json", "-fassjson")
    corners = {}
    for mesh in json.loads(Path("scene.json").read_text())["meshes"]:
        count = len(mesh["vertices"]) // 3
        order = [index for face in mesh.get("faces", []) for index in face[::step]] or range(count)
        for name in mesh.keys() & {"vertices", "normals", "texturecoords", "colors"}:
            corners.setdefault(name, []).extend(np.reshape(mesh[name], (count, -1))[order])
    return {name: np.array(rows) for name, rows in corners.items()}


def check_by_assimp(kind, name, _):
    tap.need("assimp")
    source = tap.data(f"data/{kind}/{name}")
    old, new = corners_by_assimp(source, 1), corners_by_assimp(apply(source, "portable"), -1)
    # It holds float32, and prints six digits.
    assert_moved(old["vertices"], old.get("normals"), new["vertices"], new.get("normals"), 1e-5)
    for attribute in old.keys() - {"vertices", "normals"}:
        assert np.array_equal(old[attribute], new[attribute])


tap.main([(f"{name} by {backend}", partial(check_fields, kind, name, backend))
          for kind in FILES for name in FILES[kind] for backend in ["portable", "jit"]]
         + [(f"{name} without false warnings", partial(check_warnings, kind, name))
            for kind in FILES for name in FILES[kind]]
         + [(f"{name} by assimp", partial(check_by_assimp, kind, name))
            for kind in ["obj", "ply"] for name in FILES[kind] if name not in BEYOND_ASSIMP])
