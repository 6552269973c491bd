"""The programs that compile and run generated code. Each skips the test if it is missing."""

import functools
import os
import re
import shutil
import struct
from pathlib import Path

import tap

SHADING = ["glsl", "hlsl", "wgsl"]


def generate(source, target, name="rig"):
    Path(f"{name}.xf").write_text(source)
    return tap.run(tap.XFOLD, "compile", f"{name}.xf", "--target", target, "-o", "-").stdout


@functools.cache
def dawn_folder():
    tap.need("node")
    roots = os.environ.get("NODE_PATH", "").split(os.pathsep)
    roots += [tap.run("npm", "root", "-g").stdout.strip()] if shutil.which("npm") else []
    for root in filter(None, roots):
        if Path(root, "webgpu").is_dir():
            return Path(root, "webgpu")
    raise tap.Skip("npm's webgpu is not installed")


@functools.cache
def opengl():
    os.environ.update(LIBGL_ALWAYS_SOFTWARE="1", MESA_SHADER_CACHE_DISABLE="true")
    try:
        import moderngl
        return moderngl.create_standalone_context(backend="egl", require=430)
    except Exception as error:
        raise tap.Skip(f"there is no OpenGL 4.3 through moderngl and EGL: {error}")


def run_glsl(text, given, invocations):
    context = opengl()
    numbers, results = context.buffer(given), context.buffer(reserve=len(given))
    numbers.bind_to_storage_buffer(0)
    results.bind_to_storage_buffer(1)
    numbers.bind_to_uniform_block(2)
    context.compute_shader(text).run(invocations)
    context.finish()
    return results.read()


def run_hlsl(text, given, invocations):
    tap.need("glslangValidator")
    tap.need("spirv-cross")
    Path("shader.hlsl").write_text(text)
    tap.run("glslangValidator", "-V", "-S", "comp", "-D", "-e", "main", "shader.hlsl", "-o",
            "shader.spv")
    # No GLSL block packs as a cbuffer does, so that becomes an array of vectors.
    flat = tap.run("spirv-cross", "shader.spv", "--version", "450", "--no-es", "--flatten-ubo")
    return run_glsl(re.sub(r"uniform (vec4 .*;)", r"layout(binding = 2) uniform Flat { \1 };",
                           flat.stdout), given, invocations)


def run_wgsl(text, given, invocations):
    opengl()  # Dawn draws on the same driver
    Path("shader.wgsl").write_text(text)
    Path("given").write_bytes(given)
    tap.run("env", "EGL_PLATFORM=surfaceless", "node", Path(__file__).with_name("dawn.mjs"),
            dawn_folder(), "shader.wgsl", "given", "results", str(invocations))
    return Path("results").read_bytes()


def compute(text, target, numbers, invocations):
    """Runs a compute shader on llvmpipe. `numbers` are at binding 0, and as uniforms at 2. As many
    results come from binding 1."""
    run = {"glsl": run_glsl, "hlsl": run_hlsl, "wgsl": run_wgsl}[target]
    floats = struct.Struct(f"{len(numbers)}f")
    return floats.unpack(run(text, floats.pack(*numbers), invocations))
