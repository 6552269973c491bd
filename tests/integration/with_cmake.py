"""The tests of installed.py that use CMake."""

import os
import shutil
from pathlib import Path

import tap
from projects import LIBRARY_USER, build_and_rebuild, copy_example, follow_an_import, is_current
from release import CROSS, EMULATOR, cross_file, cross_prefix, environment, prefix, unpack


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
    """At the depth of the other builds, so that ccache has the objects."""
    unpack(Path("fetched"))
    return f"""include(FetchContent)
        FetchContent_Declare(xfold
            SOURCE_DIR "{Path.cwd()}/fetched" BINARY_DIR "{Path.cwd()}/fetched/build")
        FetchContent_MakeAvailable(xfold)"""


def test_cmake_fetch_content(folder):
    options = ["-Doptimization=plain", "-Dshared_llvm=true"]
    if shutil.which("ccache"):  # CMake sets CC, and then Meson does not look for it
        Path("cached.ini").write_text("[binaries]\nc = ['ccache', 'cc']\n")
        options.append(f"--native-file={folder}/cached.ini")
    use_every_cmake_target(fetching(), "-GNinja", f"-DXFOLD_MESON_OPTIONS={';'.join(options)}")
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


def test_cmake_follows_an_import_with_any_name(folder):
    for generator in "Unix Makefiles", "Ninja":
        os.chdir(shutil.copytree(tap.ROOT / "examples/cmake", folder / generator))
        command = configure_cmake(f"-G{generator}", env=environment())
        follow_an_import("cmake", command)
        # Under Make, CMake 3.25 goes on looking for every file that a depfile ever named.
        shutil.rmtree("build")
        tap.run(*configure_cmake(f"-G{generator}", env=environment()))
        assert "with xfold" not in tap.run(*command).stdout, "it was rebuilt with nothing changed"
