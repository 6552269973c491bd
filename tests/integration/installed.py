"""Uses xfold as a stranger does: from a release archive, installed, with the source gone.

The prefix and every project have a space in their paths.
"""

import os
import shutil
import time
from pathlib import Path

import tap
from release import (CROSS, EMULATOR, archive, cross_file, cross_prefix, environment, prefix,
                     unpack, workspace)

# For each example: its program and what that prints; then an edit to a file that it only imports,
# and what it prints after that. The numbers follow from the conventions.
EXAMPLES = {
    "meson": ("survey", "0.25 2.00 1.50", "rover.xf", "1.5)", "1.75)", "0.25 2.00 1.75"),
    "cmake": ("reach", "35.10 19.18 30.00", "crane.urdf", "0 0 30", "0 0 45", "35.10 19.18 45.00"),
    "make": ("export_point", "-1.00 3.00 -2.00", "studio.xf", "blender", "ros", "-2.00 3.00 1.00"),
}
AWKWARD_NAMES = ["a;b|c", "shared frames/at 12:30"]

LIBRARY_USER = r"""
#include <stdio.h>
#include <xfold.h>
int main(void) {
    xfold_report *report = xfold_report_new();
    xfold_path *path = xfold_path_of_conventions("ros", "opencv", NULL, report);
    xfold_kernel *kernel = xfold_kernel_from_path(path, NULL, XFOLD_BACKEND_JIT, report);
    float point[3] = {1, 2, 3};
    if (kernel)
        xfold_kernel_run(kernel, NULL, point, point, 1);
    printf("%s%g %g %g\n", xfold_report_text(report), point[0], point[1], point[2]);
}
"""


def copy_example(name):
    os.chdir(shutil.copytree(tap.ROOT / "examples" / name, Path.cwd() / "my project"))


def edit(name, old, new):
    time.sleep(0.05)  # so that the file is newer than anything built from it
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def build_and_rebuild(name, command, folder="build", emulator=(), env=None):
    program, first, imported, old, new, second = EXAMPLES[name]
    program = Path(folder, program).resolve()
    tap.run(*command, env=env)
    assert tap.run(*emulator, program).stdout.strip() == first
    built = program.stat().st_mtime_ns
    tap.run(*command, env=env)
    assert program.stat().st_mtime_ns == built, "it was rebuilt with nothing changed"
    edit(imported, old, new)
    tap.run(*command, env=env)
    assert tap.run(*emulator, program).stdout.strip() == second


def converts_with_the_jit(xfold):
    return tap.run(xfold, "apply", "--from", "ros", "--to", "opencv", "-i", "-", "-o", "-",
                   "--format", "xyz", "--backend", "jit", input="1 2 3\n").stdout == "-2 -3 1\n"


def test_the_command_finds_its_jit(_):
    assert converts_with_the_jit(prefix() / "bin/xfold")


def test_the_man_page_and_completion_are_installed(_):
    assert (prefix() / "share/man/man1/xfold.1").is_file()
    assert (prefix() / "share/bash-completion/completions/xfold").is_file()


def test_both_pkg_config_files_name_the_command(_):
    for package in ("xfold", "xfold-rt"):
        command = tap.run("pkg-config", "--variable=xfold", package, env=environment()).stdout
        assert (prefix() / "bin/xfold").samefile(command.strip().replace("\\ ", " "))


def shell(command):
    """As Make would, lets the shell read the escapes in what pkg-config prints."""
    libraries = Path(environment()["PKG_CONFIG_PATH"]).parent
    return tap.run("bash", "-ec", f'eval "{command}"',
                   env=environment() | {"LD_LIBRARY_PATH": str(libraries)}).stdout


def test_the_debian_package(folder):
    """With none of Debian's flags, so that ccache has the objects."""
    tap.need("dh", "ccache")
    unpack(folder / "source")
    tap.run("source/dev", "package", env=os.environ | {
        "DEB_CFLAGS_SET": "", "DEB_CPPFLAGS_SET": "",
        "CCACHE_DIR": tap.run("ccache", "-k", "cache_dir").stdout.strip()})
    package, = folder.glob("source/build-dev/package/*.deb")
    assert "libexpat1 " in tap.run("dpkg-deb", "--field", package, "Depends").stdout
    tap.run("dpkg-deb", "--extract", package, "root")
    assert converts_with_the_jit("root/usr/bin/xfold")
    for pattern in "xfold.h", "libxfold.so.0", "xfold-rt.pc", "xfoldConfig.cmake", "xfold.1.gz":
        assert list(folder.glob(f"root/usr/**/{pattern}")), pattern


def test_one_cc_command_builds_generated_code(_):
    copy_example("meson")
    shell("xfold compile rig.xf -o rig.c")
    shell("cc survey.c rig.c $(pkg-config --cflags --libs xfold-rt)")
    assert tap.run("./a.out").stdout.strip() == EXAMPLES["meson"][1]


def test_the_shared_library_finds_its_jit(folder):
    (folder / "user.c").write_text(LIBRARY_USER)
    assert shell("cc user.c $(pkg-config --cflags --libs xfold); ./a.out") == "-2 -3 1\n"


def test_the_static_library_finds_its_jit(folder):
    (folder / "user.c").write_text(LIBRARY_USER)
    shell("cc user.c "
          "$(pkg-config --static --cflags --libs xfold | sed 's/-lxfold /-l:libxfold.a /')")
    assert tap.run("./a.out").stdout == "-2 -3 1\n"


def is_current(shader, rig, target):
    """Whether a shader is what its rig now gives, and so has followed the edit to an import."""
    tap.run(prefix() / "bin/xfold", "compile", rig, "--target", target, "-o", "wanted")
    return Path(shader).read_text() == Path("wanted").read_text()


def test_meson(_):
    copy_example("meson")
    tap.run("meson", "setup", "build", env=environment())
    build_and_rebuild("meson", ["ninja", "-C", "build"])
    assert is_current("build/rig.glsl", "rig.xf", "glsl")


def test_meson_cross(_):
    copy_example("meson")
    tap.run("meson", "setup", "build", "--cross-file", cross_file(),
            env=environment(cross_prefix()))
    build_and_rebuild("meson", ["ninja", "-C", "build"], emulator=EMULATOR)


def use_as_subproject(*options, emulator=()):
    copy_example("meson")
    unpack(Path("subprojects/xfold"))
    tap.run("meson", "setup", "build", "--buildtype=plain", "--force-fallback-for=xfold",
            "-Dc_std=c99", "-Dxfold:jit=disabled", *options)
    build_and_rebuild("meson", ["ninja", "-C", "build"], emulator=emulator)


def test_meson_subproject(_):
    use_as_subproject()


def test_meson_subproject_cross(_):
    use_as_subproject("--cross-file", cross_file(), "-Dbuild.c_std=c99", emulator=EMULATOR)


def configure_cmake(*options, env=None):
    tap.need("cmake", "make")
    tap.run("cmake", "-B", "build", *(options or [f"-DCMAKE_PREFIX_PATH={prefix()}"]), env=env)
    return ["cmake", "--build", "build"]


def test_cmake_with_make(_):
    copy_example("cmake")
    build_and_rebuild("cmake", configure_cmake())


def test_cmake_with_ninja(_):
    copy_example("cmake")
    build_and_rebuild("cmake", configure_cmake("-GNinja", env=environment()))


def use_every_cmake_target(finding, *options):
    shutil.copytree(tap.ROOT / "examples/meson", ".", dirs_exist_ok=True)
    Path("user.c").write_text(LIBRARY_USER)
    Path("CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.20)
        project(users C)
        {finding}
        add_library(rig STATIC)
        xfold_generate(rig rig.xf)
        xfold_generate(rig rig.xf TARGET inline)
        add_executable(survey survey.c)
        target_link_libraries(survey rig)
        add_custom_target(shaders ALL)
        xfold_generate(shaders rig.xf TARGET wgsl OUTPUTS made)
        file(WRITE made.txt "${{made}}")
        add_executable(user user.c)
        target_link_libraries(user xfold::xfold)""")
    build_and_rebuild("meson", configure_cmake(*options))
    assert tap.run("build/user").stdout == "-2 -3 1\n"
    assert is_current(Path("made.txt").read_text(), "rig.xf", "wgsl")
    assert is_current("build/xfold/rig/rig_inline.h", "rig.xf", "inline")


def test_cmake_targets(_):
    use_every_cmake_target("find_package(xfold REQUIRED)")


def fetching():
    return f"""include(FetchContent)
        FetchContent_Declare(xfold URL "{archive()}")
        FetchContent_MakeAvailable(xfold)"""


def test_cmake_fetch_content(_):
    use_every_cmake_target(fetching(), "-GNinja",
                           "-DXFOLD_MESON_OPTIONS=-Doptimization=0;-Dshared_llvm=true")
    assert "prefix/bin/xfold" in Path("build/build.ninja").read_text()


def test_cmake_says_what_fetch_content_needs(_):
    said = configure_project(f"project(user C)\n{fetching()}", "-DXFOLD_MESON=OFF", status=1).stderr
    assert "Meson is not installed" in said and "apt install meson" in " ".join(said.split())


def cross_with_cmake(keyword, package):
    cross_file()
    copy_example("meson")
    Path("CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.20)
        project(survey C)
        find_package(xfold REQUIRED)
        add_executable(survey survey.c)
        xfold_generate(survey rig.xf {keyword})""")
    folder, = package.glob("lib*/**/cmake/xfold")
    command = configure_cmake("-DCMAKE_SYSTEM_NAME=Linux", f"-DCMAKE_C_COMPILER={CROSS}-gcc",
                              f"-Dxfold_DIR={folder}", env=environment())
    build_and_rebuild("meson", command, emulator=EMULATOR)


def test_cmake_cross(_):
    cross_with_cmake("", cross_prefix())


def test_cmake_cross_standalone(_):
    cross_with_cmake("STANDALONE", prefix())


def configure_project(lines, *options, status=0):
    tap.need("cmake", "make")
    Path("CMakeLists.txt").write_text(f"cmake_minimum_required(VERSION 3.20)\n{lines}")
    shutil.rmtree("build", ignore_errors=True)
    return tap.run("cmake", "-B", "build", *options, env=environment(), status=status)


def test_cmake_knows_its_components(_):
    find = "project(user NONE)\nfind_package(xfold REQUIRED COMPONENTS {})\n"
    folder, = prefix().glob("lib*/**/cmake/xfold")
    said = configure_project(
        find.format("rt xfold OPTIONAL_COMPONENTS gpu") +
        'message("${xfold_rt_FOUND} ${xfold_xfold_FOUND} ${xfold_gpu_FOUND}")',
        f"-Dxfold_DIR={folder}")
    assert said.stderr == "TRUE TRUE FALSE\n"
    for package, lacked in (prefix(), "runtime"), (cross_prefix(), "xfold"):
        folder, = package.glob("lib*/**/cmake/xfold")
        said = configure_project(find.format(f"rt {lacked}"), f"-Dxfold_DIR={folder}", status=1)
        assert f"'{lacked}' is not installed" in said.stderr


def test_cmake_links_no_libm_on_windows(_):
    copy_example("meson")
    folder, = prefix().glob("lib*/**/cmake/xfold")
    for system in "Linux", "Windows":
        configure_project("""
            project(survey C)
            find_package(xfold REQUIRED)
            add_executable(survey survey.c)
            xfold_generate(survey rig.xf STANDALONE)""", "-GNinja", f"-Dxfold_DIR={folder}",
                          f"-DCMAKE_SYSTEM_NAME={system}", "-DCMAKE_C_COMPILER_FORCED=ON")
        words = tap.run("ninja", "-C", "build", "-t", "commands").stdout.split()
        assert ("-lm" in words) == (system == "Linux"), words


def test_make(_):
    tap.need("make")
    copy_example("make")
    build_and_rebuild("make", ["make", "export_point", "assets.glsl"], ".",
                      env=environment() | {"PATH": os.environ["PATH"]})
    assert is_current("assets.glsl", "assets.xf", "glsl")


def test_make_cross(_):
    tap.need("make")
    copy_example("make")
    build_and_rebuild("make", ["make", f"CC={CROSS}-gcc", "XFOLD=xfold"], ".", EMULATOR,
                      environment(cross_prefix()))


def test_make_remakes_whichever_file_is_deleted(_):
    tap.need("make")
    copy_example("make")
    tap.run("make", env=environment())
    for name in "assets.h", "assets.c":
        Path(name).unlink()
        tap.run("make", env=environment())
        assert Path(name).exists()


def follow_an_import(name, command, folder="build"):
    """The import is renamed and then edited, and the build must go on and see the edit."""
    program, first, imported, old, new, second = EXAMPLES[name]
    importer, = (file for file in Path().glob("*.xf") if f'"{imported}"' in file.read_text())
    tap.run(*command, env=environment())
    for moved in AWKWARD_NAMES:
        os.renames(imported, moved)
        edit(importer, imported, moved)
        tap.run(*command, env=environment())
        edit(moved, old, new)
        tap.run(*command, env=environment())
        assert tap.run(Path(folder, program).resolve()).stdout.strip() == second, moved
        imported, old, new, first, second = moved, new, old, second, first


def test_make_follows_an_import_with_any_name(_):
    tap.need("make")
    copy_example("make")
    follow_an_import("make", ["make", "CFLAGS="], ".")
    tap.run("make", "--question", env=environment())


def test_cmake_follows_an_import_with_any_name(folder):
    for generator in "Unix Makefiles", "Ninja":
        os.chdir(shutil.copytree(tap.ROOT / "examples/cmake", folder / generator))
        command = configure_cmake(f"-G{generator}", env=environment())
        follow_an_import("cmake", command)
        # Under Make, CMake 3.25 goes on looking for every file that a depfile ever named.
        shutil.rmtree("build")
        tap.run(*configure_cmake(f"-G{generator}", env=environment()))
        assert "with xfold" not in tap.run(*command).stdout, "it was rebuilt with nothing changed"


with workspace:
    tap.main()
