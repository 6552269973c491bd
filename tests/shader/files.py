"""What a generated file promises besides its numbers: versions, layouts, names and company."""

import math
import re
import shutil
from pathlib import Path

import tap
import tools
from calls import MAIN, WIDTH, Call, c_dispatch, run, shader

RIG = """
param pan : deg
param shift : vector m
param far : number
param tilt : quaternion xyzw
param zoom : number
param view : rigid matrix as opengl
frame world : ros
frame base : ros
frame lidar : ros in base { yaw left pan; translate shift; translate far * 1 m up }
frame camera : opencv
frame image : opencv_image size (640, 480)
frame flat : opencv_image size (64, 48)
frame "a */ b \\\\" : opencv in camera
transform world -> base { matrix view }
transform lidar -> camera { quaternion tilt; convert }
transform camera -> image { fisheye (fx: 200 * zoom, fy: 200, cx: 319.5, cy: 239.5) }
transform camera -> flat { pinhole (fx: 20, fy: 20, cx: 31.5, cy: 23.5) }
kernel seen : world -> image { stride 16 to 12; points at 0 to 0; visible }
kernel mesh : lidar -> "a */ b \\\\" { stride 24; points at 0; normals at 12 }
kernel spread : lidar -> base { covariances; layout planar; threads }
kernel place : lidar -> base { poses wxyz }
kernel whole : world -> lidar { matrix as direct3d }
kernel straight : flat -> image { pixel_map }
kernel bent : image -> flat { pixels }
kernel lift : flat -> camera { depth_image u16 }
"""
OTHER = "frame a : ros\nframe b : unity in a\nkernel normal : a -> b { normals }\n"
SEEN = Call("seen", "seen", [("pan", 1), ("shift", 3), ("far", 1), ("tilt", 4), ("zoom", 1),
                             ("view", 16)], 3, 3)
NORMAL = Call("normal", "normal", [], 3, 3)


def refusal(source, target):
    Path("r.xf").write_text(source)
    error = tap.run(tap.XFOLD, "compile", "r.xf", "--target", target, "-o", "out", status=1).stderr
    assert not Path("out").exists()
    return error


def test_glsl_suits_each_version_and_stage(_):
    tap.need("glslangValidator")
    code = tools.generate(RIG, "glsl")
    for version in ["330", "460", "300 es", "320 es"]:
        for stage in ["vert", "frag"]:
            Path(f"a.{stage}").write_text(f"#version {version}\n{code}{code}void main() {{}}\n")
        assert "WARNING" not in tap.run("glslangValidator", "a.vert", "a.frag").stdout


def together(target):
    """Two files in one shader. ROS's forward is Unity's z."""
    code = tools.generate(RIG, target) + tools.generate(OTHER, target, "other")
    results = tools.compute(shader(code, [SEEN, NORMAL], target), target,
                            [1, *[0] * (WIDTH - 2), 1], 1)
    assert math.dist(results[:3], [0, 0, 1]) < 1e-6


UNIFORMS = {"glsl": "layout(std140, binding = 2) uniform Block { seen_params blocks[2]; };",
            "hlsl": "cbuffer Block : register(b2) { seen_params blocks[2]; };",
            "wgsl": "@group(0) @binding(2) var<uniform> blocks: array<seen_params, 2>;"}


def layout(target):
    """The comments give the offsets that the shader reads from: each number holds its own."""
    code = tools.generate(RIG, target)
    size, members = re.search(r"struct seen_params \{ /\* (\d+) bytes(.*?)\}", code, re.S).groups()
    firsts = [f"blocks[0].{name}{'[0]' * (count > 1)}{'[0]' * (count > 4)}"
              for name, count in SEEN.params] + ["blocks[1].pan"]
    text = "#version 430\n" * (target == "glsl") + code + UNIFORMS[target] + "\n" + \
        MAIN[target].replace("WIDTH", "1") + \
        "".join(f"results[{i}] = {first};" for i, first in enumerate(firsts)) + "}"
    offsets = tools.compute(text, target, range(0, 1024, 4), 1)[:len(firsts)]
    assert offsets == tuple(int(n) for n in [*re.findall(r"at byte (\d+)", members), size])


def pictures(language):
    """Through a fisheye with no coefficients, 45 deg off the axis is pi / 4 focal lengths out."""
    rest = [0, 0, 0, 0, 0, 0, 0, 0, 1]
    out = 319.5 + 200 * 0.7853982
    calls = [Call("straight", "straight", [("zoom", 1)], 2, 2, [[1, 51.5, 23.5]]),
             Call("bent", "bent", [("zoom", 1)], 2, 2, [[1, out, 239.5]]),
             Call("bent", "bent_valid", [("zoom", 1)], 2, "bool", [[1, out, 239.5], [1, 0, 0]]),
             Call("seen", "seen_visible", SEEN.params, 3, "bool", [
                 [*rest, 1, *(i % 5 == 0 for i in range(16)), x, 0, 0.1] for x in (1, -1)])]
    [[straight], [bent], valid, visible] = run(RIG, calls, language)
    assert max(abs(a - b) for a, b in zip([*straight, *bent], [out, 239.5, 51.5, 23.5])) < 0.01
    assert [x for x, in valid + visible] == [1, 0, 1, 0]


MOVING = """
param shoulder : rad
param slide : m
param t : number
frame base : ros
frame hand : ros in base { translate slide forward; rotate shoulder about z }
frame lidar : ros
frame ned : ned
frame enu : enu in ned
transform lidar -> base { interpolate slerp t {} to { rotate 90 deg about z } }
kernel arm : hand -> base { pose xyzw; jacobian }
kernel deskew : lidar -> base { stride 16; points at 0; param t at 12 f32 }
kernel attitude : ned -> enu { orientations wxyz of frd to flu }
"""


def motion(language):
    """A level body that faces north in NED has turned by a quarter in ENU."""
    joints, half = [("shoulder", 1), ("slide", 1)], math.sqrt(0.5)
    calls = [Call("arm", "arm_pose", joints, 0, "pose", [[math.pi / 2, 2]]),
             Call("arm", "arm_jacobian", joints, 0, "jacobian", [[math.pi / 2, 2]]),
             Call("deskew", "deskew", [("t", 1)], 3, 3, [[0.5, 1, 0, 3]]),
             Call("attitude", "attitude", [], 4, 4, [[1, 0, 0, 0]])]
    [[pose], [jacobian], [point], [attitude]] = run(MOVING, calls, language)
    attitude = [x * math.copysign(1, attitude[0]) for x in attitude]
    for got, wanted in [(pose, [0, 2, 0, 0, 0, half, half]), (point, [half, half, 3]),
                        (jacobian, [-2, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0]),
                        (attitude, [half, 0, 0, half])]:
        assert all(abs(a - b) < 1e-5 for a, b in zip(got, wanted, strict=True)), (got, wanted)


def test_the_inline_header_is_cuda(_):
    nvcc = shutil.which("nvcc") or shutil.which("/usr/local/cuda/bin/nvcc")
    if not nvcc:
        raise tap.Skip("nvcc is not installed")
    Path("a.h").write_text(tools.generate(RIG, "inline") + tools.generate(OTHER, "inline", "other"))
    Path("a.cu").write_text('#include "a.h"\n__global__ ' + c_dispatch([SEEN, NORMAL]))
    tap.run(nvcc, "-Werror", "all-warnings", "--ptx", "a.cu")


def test_the_inline_header_follows_windows_h(_):
    tap.need("cc")
    Path("a.h").write_text(tools.generate(RIG, "inline"))
    Path("a.c").write_text('#define far\n#include "a.h"\n')
    tap.run("cc", "-fsyntax-only", "-Wall", "-Werror", "a.c")


def test_a_name_is_refused_only_where_it_is_taken(_):
    takers = {"filter": {"glsl", "wgsl"}, "linear": {"hlsl"}, "vec3": {"glsl", "wgsl"},
              "float3": {"hlsl", "inline"}, "index": {"inline"}, "a__b": {"glsl"},
              "normalize": {"glsl", "hlsl", "wgsl"}, "samplers": set()}
    for name, targets in takers.items():
        for target in [*tools.SHADING, "inline"]:
            source = OTHER.replace("kernel normal", f"kernel {name}")
            if target in targets:
                assert "error[target-name]" in refusal(source, target), (name, target)
            else:
                tools.generate(source, target)


def test_names_of_params_and_made_names_are_checked(_):
    error = refusal(RIG.replace("zoom", "target"), "wgsl")
    assert error.count("error[") == 1 and "param target" in error
    for name in ["seen_valid", "seen_visible", "seen_params", "mesh_normals", "place_result"]:
        assert f"would both have `{name}`" in refusal(
            RIG + f"kernel {name} : base -> world {{ points }}", "glsl")


def test_only_the_inline_header_has_f64(_):
    source = OTHER.replace("normals", "normals; type f32 to f64")
    assert all("error[target-type]" in refusal(source, target) for target in tools.SHADING)
    assert "void normal(const float in[3], double out[3])" in tools.generate(source, "inline")


def test_the_manuals_example_is_current(_):
    page = (tap.ROOT / "docs/shaders.md").read_text()
    source, shown = (re.search(f"```{kind}\n(.*?)```", page, re.S)[1] for kind in ("xf", "glsl"))
    assert shown in tools.generate(source, "glsl")


tap.main([(f"{check.__name__}_{target}", lambda _, check=check, target=target: check(target))
          for check in (together, layout, pictures, motion) for target in tools.SHADING] +
         [("pictures_c", lambda _: pictures("c")), ("motion_c", lambda _: motion("c"))])
