"""Generated C as a user meets it: compilers, warnings, C++, the runtime, and --standalone."""

import os
import platform
import re
import shutil
from pathlib import Path

import building
import tap

HERE = Path(__file__).resolve().parent
RUNTIME = tap.ROOT / "runtime"
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Wundef", "-Werror"]
STRICT_C = STRICT + ["-std=c11", "-Wmissing-prototypes", "-Wdouble-promotion", f"-I{RUNTIME}"]

SWAP = "frame world : ros; frame scene : unity in world; kernel swap : world -> scene { points }\n"
APP = """
#include <stdio.h>
#include "gen.h"
#include "gen.h"
int main(void) {
    float point[3] = {1, 2, 3};
    swap(point, point, 1);
    printf("%g %g %g %d", point[0], point[1], point[2], SWAP_REVERSES_WINDING);
}
"""
SWAPPED = "-2 3 1 1"  # forward, left, up as right, up, forward; and ccw triangles become cw


def generate(text, *flags):
    Path("gen.xf").write_text(text)
    return tap.run(tap.XFOLD, "compile", "gen.xf", "-o", "gen.c", *flags)


def build_runtime():
    tap.run("ar", "rc", "libxfold-rt.a",
            *(building.compiled(["cc", "-fPIC"], source) for source in RUNTIME.glob("*.c")))
    return [f"-I{RUNTIME}", "libxfold-rt.a", "-lm", "-pthread"]


def without_warnings(compiler):
    def test(_):
        tap.need(compiler)
        tap.run(tap.XFOLD, "compile", HERE / "wide.xf", "-o", "gen.c")
        building.compiled([compiler, *STRICT_C, "-O2"], "gen.c")
        tap.run(tap.XFOLD, "compile", HERE / "wide.xf", "-o", "gen.c", "--standalone")
        for flags in [], ["-ffreestanding"], ["-DXFOLD_SCALAR_ONLY"]:
            tap.run(compiler, *STRICT_C, *flags, "-fsyntax-only", "gen.c")
        # Files with few kernels, or none, must not hold helpers that nothing uses.
        for text in SWAP, SWAP.replace("points", "matrix as opengl"), "frame a : ros\n":
            generate(text)
            tap.run(compiler, *STRICT_C, "-c", "gen.c")
    return f"{compiler}_has_no_warnings", test


def test_the_baseline_needs_no_extensions(_):
    tap.need("clang")
    tap.run(tap.XFOLD, "compile", HERE / "wide.xf", "-o", "gen.c")
    plain = tap.run("clang", "-fgnuc-version=0", "-U__clang__", f"-I{RUNTIME}", "-E",
                    "gen.c").stdout
    own = "".join(re.findall(r'^# \d+ "gen\.[ch]".*\n((?:[^#].*\n|\n)*)', plain, re.MULTILINE))
    assert "xfold_scalar_swap" in own
    assert not re.search(r"__attribute__|__atomic|__asm|xfold_avx", own)


def test_clang_cl_compiles_every_x86_body(_):
    """Microsoft's headers are not here, so a few declarations stand for them."""
    tap.need("clang")
    Path("math.h").write_text("#define NAN __builtin_nanf(\"\")\n" + "".join(
        f"{t} sqrt{f}({t}), sin{f}({t}), cos{f}({t}), atan2{f}({t}, {t});\n"
        for t, f in [("float", "f"), ("double", "")]))
    Path("string.h").write_text("void *memcpy(void *, const void *, size_t);\n")
    tap.run(tap.XFOLD, "compile", HERE / "shapes.xf", "-o", "gen.c")
    tap.run("clang", "--driver-mode=cl", "--target=x86_64-pc-windows-msvc", "/WX", "-I.",
            f"-I{RUNTIME}", "-D__MM_MALLOC_H", "/c", "/Fagen.s", "gen.c")
    for body in "simd128", "avx2", "avx512":
        assert f"xfold_{body}_seen:" in Path("gen.s").read_text()


def test_cpp_uses_the_header(_):
    tap.need("c++")
    tap.run(tap.XFOLD, "compile", HERE / "wide.xf", "-o", "gen.c")
    Path("app.cpp").write_text(APP)
    tap.run("cc", "-c", "-DXFOLD_SCALAR_ONLY", f"-I{RUNTIME}", "gen.c")
    tap.run("c++", *STRICT, "app.cpp", "gen.o", *build_runtime())
    assert tap.run("./a.out").stdout == SWAPPED


def test_signatures_are_those_of_the_contract(_):
    tap.run(tap.XFOLD, "compile", HERE / "wide.xf", "-o", "gen.c")
    header = Path("gen.h").read_text()
    for declaration in [
        "void swap(const float *in, float *out, size_t count);",
        "void project(const project_params *params, const void *in, void *out, size_t count);",
        "void unused_planes(const float *const in[], float *const out[], size_t count);",
        "void fixed(float out[16]);",
        "void attitudes(const attitudes_params *params, float *out, size_t count);",
        "void cloud(const cloud_params *params, const uint16_t *in, float *out, size_t width, "
        "size_t height, size_t row_bytes);",
        "void narrow(const narrow_params *params, const double *in, float *out, size_t count);",
        "size_t seen(const seen_params *params, const void *in, void *out, size_t *indices, "
        "size_t count);\n#define SEEN_WIDTH 640\n#define SEEN_HEIGHT 480\n",
        "void map(float *out, size_t width, size_t height);\n#define MAP_WIDTH 32\n",
    ]:
        assert declaration in header, declaration
    members = re.search(r"struct views_params \{(.*?)\}", header, re.DOTALL)[1]
    assert re.findall(r"^ +(.*?);", members, re.MULTILINE) == [
        "double turn", "double shift[3]", "double sin"]
    assert "PROJECT_REVERSES_WINDING" not in header and "VERTICES_REVERSES_WINDING" not in header


def test_two_headers_with_one_first_kernel_are_both_read(_):
    for name in "one", "two":
        Path("gen.xf").write_text(SWAP + f"kernel {name} : world -> scene {{ normals }}\n")
        tap.run(tap.XFOLD, "compile", "gen.xf", "-o", f"{name}.c")
    Path("app.c").write_text('#include "one.h"\n#include "two.h"\n'
                             "void (*both[])(const float *, float *, size_t) = {one, two};\n")
    tap.run("cc", "-fsyntax-only", "app.c")


def test_near_and_far_survive_the_macros_of_windows(_):
    generate("""param near : m; param far : m; param fov : deg
        frame eye : direct3d; frame clip : direct3d_clip
        transform eye -> clip { perspective (fovy: fov, aspect: 1.5, near: near, far: far) }
        kernel projection : eye -> clip { matrix as direct3d }""", "--standalone")
    for macros, members in [([], ".near = 1, .far = 5"),
                            (["-Dnear=", "-Dfar="], ".near_ = 1, .far_ = 5")]:
        Path("app.c").write_text(f"""
#include <stdio.h>
#include "gen.h"
int main(void) {{
    float m[16];
    projection(&(projection_params){{{members}, .fov = 90}}, m);
    printf("%zu %.4f %.4f %.4f", sizeof(projection_params), m[5], m[10], m[14]);
}}
""")
        tap.run("cc", *macros, "app.c", "gen.c", "-lm")
        assert tap.run("./a.out").stdout == "12 1.0000 1.2500 -1.2500"


def test_winding_macro(_):
    for source, target, reverses in ("gltf", "unity", 1), ("blender", "unreal_asset", 0):
        generate(f"frame a : {source}; frame b : {target} in a; kernel to_b : a -> b {{ points }}")
        assert f"#define TO_B_REVERSES_WINDING {reverses}\n" in Path("gen.h").read_text()


def test_output_does_not_depend_on_the_folder(folder):
    tap.run(tap.XFOLD, "compile", HERE / "wide.xf", "-o", "gen.c")
    shutil.copytree(HERE, "elsewhere")
    tap.run(tap.XFOLD, "compile", "wide.xf", "-o", folder / "elsewhere/gen.c", cwd="elsewhere")
    for name in "gen.c", "gen.h":
        assert Path(name).read_bytes() == Path("elsewhere", name).read_bytes()


def test_names_stay_text_in_comments(_):
    name = '"a */ oops /* ??/ \u202e é"'
    generate(f"convention {name} like ros {{}}\nframe {name} : {name}; frame b : ros in {name}\n"
             f"kernel k : {name} -> b {{ points }}\n")
    tap.run("cc", *STRICT_C, "-fsyntax-only", "gen.c")
    assert "oops" in Path("gen.c").read_text()
    assert "oops" not in tap.run("cc", f"-I{RUNTIME}", "-E", "gen.c").stdout


def test_only_threads_kernels_link_the_pool(_):
    runtime = build_runtime()
    Path("app.c").write_text(APP)
    for body, linked in ("points", False), ("points; threads", True):
        generate(SWAP.replace("points", body))
        tap.run("cc", "app.c", "gen.c", *runtime)
        assert tap.run("./a.out").stdout == SWAPPED
        assert ("pthread_create" in tap.run("nm", "a.out").stdout) == linked


def test_a_plug_in_with_a_pool_can_be_unloaded(_):
    generate(SWAP.replace("points", "points; threads"))
    tap.run("cc", "-shared", "-fPIC", "gen.c", *build_runtime(), "-o", "plug.so")
    Path("host.c").write_text("""
#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>
int main(void) {
    float *points = calloc(3000000, sizeof(float));
    void *plug = dlopen("./plug.so", RTLD_NOW);
    ((void (*)(float *, float *, size_t))dlsym(plug, "swap"))(points, points, 1000000);
    int loaded = system("ls /proc/$PPID/task | wc -l");
    dlclose(plug);
    usleep(100000);
    return loaded | system("ls /proc/$PPID/task | wc -l");
}
""")
    tap.run("cc", "host.c", "-ldl")
    assert tap.run("./a.out", env={**os.environ, "XFOLD_THREADS": "2"}).stdout.split() == ["2", "1"]


def expected_isas():
    """What each XFOLD_ISA should give, going by the kernel's own list of features."""
    if not Path("/proc/cpuinfo").exists():
        raise tap.Skip("no /proc/cpuinfo")
    flags = set(Path("/proc/cpuinfo").read_text().split())
    avx2 = "simd128" if platform.machine() in ("aarch64", "x86_64") else "scalar"
    if {"avx2", "fma"} <= flags:
        avx2 = "avx2"
    best = "avx512" if {"avx512f", "avx512dq", "avx512bw", "avx512vl"} <= flags else avx2
    return {"": best, "avx512": best, "neon": best, "other": best, "avx2": avx2,
            "sse2": "simd128" if "sse2" in flags else best, "scalar": "scalar"}


def test_the_environment_lowers_the_instruction_set(_):
    """The app takes in the generated file, to see what it chose, with the runtime and without."""
    Path("app.c").write_text("""
#include <stdio.h>
#include "gen.c"
int main(void) {
    float point[3] = {0};
    swap(point, point, 1);
#define TELL(isa) if (XF_BEST(swap) == xfold_##isa##_swap) puts(#isa)
    TELL(scalar);
#if defined(XF_X86)
    TELL(avx2);
    TELL(avx512);
#endif
#if defined(XF_SIMD128)
    TELL(simd128);
#endif
}
""")
    for flags, libraries in ([], build_runtime()), (["--standalone"], []):
        generate(SWAP, *flags)
        tap.run("cc", "app.c", *libraries)
        for setting, isa in expected_isas().items():
            assert tap.run("./a.out", env={"XFOLD_ISA": setting}).stdout.strip() == isa, setting


def test_bodies_can_be_left_out(_):
    Path("app.c").write_text(APP)
    for chosen, bodies in [("scalar", set()), ("avx512", {"avx512"}), ("neon", {"simd128"}),
                           ("sse2,avx2", {"simd128", "avx2"})]:
        generate(SWAP, "--standalone", "--isa", chosen)
        found = set(re.findall(r"^static void xfold_(\w+)_swap", Path("gen.c").read_text(), re.M))
        assert found == bodies | {"scalar"}, chosen
        tap.run("cc", *STRICT_C, "-Wno-double-promotion", "app.c", "gen.c")
        assert tap.run("./a.out").stdout == SWAPPED


def test_standalone_needs_nothing_else(_):
    warned = generate(SWAP.replace("points", "points; threads"), "--standalone").stderr
    assert "standalone-threads" in warned
    Path("app.c").write_text(APP)
    tap.run("cc", "app.c", "gen.c")
    assert tap.run("./a.out").stdout == SWAPPED


tap.main(map(without_warnings, ["gcc", "clang"]))
