"""The programs that compile and run generated code. Each skips the test if it is missing."""

import functools
import os
import shutil
import struct
from pathlib import Path

import tap

SHADING = ["glsl", "hlsl", "wgsl"]


def generate(source, target, name="rig"):
    Path(f"{name}.xf").write_text(source)
    return tap.run(tap.XFOLD, "compile", f"{name}.xf", "--target", target, "-o", "-").stdout


@functools.cache
def naga_folder():
    tap.need("node")
    roots = os.environ.get("NODE_PATH", "").split(os.pathsep)
    roots += [tap.run("npm", "root", "-g").stdout.strip()] if shutil.which("npm") else []
    for root in filter(None, roots):
        if Path(root, "naga-wasm").is_dir():
            return Path(root, "naga-wasm")
    raise tap.Skip("npm's naga-wasm is not installed")


def to_spirv(text, target, status=0):
    """Compiles a compute shader with a real front end."""
    Path(f"shader.{target}").write_text(text)
    if target == "wgsl":
        tap.run("node", Path(__file__).with_name("naga.mjs"), naga_folder(), "shader.wgsl",
                "shader.spv", status=status)
    else:
        tap.need("glslangValidator")
        hlsl = ["-D", "-e", "main"] if target == "hlsl" else []
        tap.run("glslangValidator", "-V", "-S", "comp", *hlsl, f"shader.{target}", "-o",
                "shader.spv", status=status)
    return "shader.spv"


def spirv_cross(*arguments):
    tap.need("spirv-cross")
    return tap.run("spirv-cross", *arguments).stdout


@functools.cache
def opengl():
    os.environ.update(LIBGL_ALWAYS_SOFTWARE="1", MESA_SHADER_CACHE_DISABLE="true")
    try:
        import moderngl
        return moderngl.create_standalone_context(backend="egl", require=430)
    except Exception as error:
        raise tap.Skip(f"there is no OpenGL 4.3 through moderngl and EGL: {error}")


def compute(text, target, numbers, result_count, invocations):
    """Runs a compute shader on llvmpipe, with `numbers` at binding 0 and its results at 1."""
    context = opengl()
    if target != "glsl":
        text = spirv_cross(to_spirv(text, target), "--version", "450", "--no-es")
    given = context.buffer(struct.pack(f"{len(numbers)}f", *numbers))
    results = context.buffer(reserve=4 * result_count)
    given.bind_to_storage_buffer(0)
    results.bind_to_storage_buffer(1)
    context.compute_shader(text).run(invocations)
    context.finish()
    return struct.unpack(f"{result_count}f", results.read())
