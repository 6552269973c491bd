"""Uses xfold as a stranger does: from a release archive, installed, with the source gone.

The prefix and every project have a space in their paths.
"""

import os
import shutil
from pathlib import Path

import tap
import with_cmake
from projects import (EXAMPLES, LIBRARY_USER, build_and_rebuild, copy_example, follow_an_import,
                      is_current)
from release import (CROSS, EMULATOR, archive, cross_file, cross_prefix, environment, prefix,
                     unpack, workspace)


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
        "DEB_CFLAGS_SET": "", "DEB_CPPFLAGS_SET": "", "DPKG_DEB_COMPRESSOR_TYPE": "none",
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
    """From outside the prefix it can look only where that was installed."""
    first_place = prefix().with_name(f"first {prefix().name}")
    (folder / "user.c").write_text(LIBRARY_USER)
    shell("cc user.c "
          "$(pkg-config --static --cflags --libs xfold | sed 's/-lxfold /-l:libxfold.a /')")
    first_place.symlink_to(prefix())
    said = tap.run("./a.out").stdout
    first_place.unlink()
    assert said == "-2 -3 1\n"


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
    tap.run("meson", "setup", "build", "--buildtype=plain", "--force-fallback-for=xfold",
            "-Dc_std=c99", "-Dxfold:jit=disabled", *options)
    build_and_rebuild("meson", ["ninja", "-C", "build"], emulator=emulator)


def test_the_recipe_for_a_meson_wrap(_):
    copy_example("meson")
    Path("subprojects/packagefiles").mkdir(parents=True)
    shutil.copy(archive(), "subprojects/packagefiles")
    recipes = (tap.ROOT / "docs/recipes.md").read_text()
    Path("subprojects/xfold.wrap").write_text(recipes.split("```ini\n")[1].split("```")[0])
    use_as_subproject()


def test_meson_subproject_cross(_):
    copy_example("meson")
    unpack(Path("subprojects/xfold"))
    use_as_subproject("--cross-file", cross_file(), "-Dbuild.c_std=c99", emulator=EMULATOR)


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


def test_make_follows_an_import_with_any_name(_):
    tap.need("make")
    copy_example("make")
    follow_an_import("make", ["make", "CFLAGS="], ".")
    tap.run("make", "--question", env=environment())


with workspace:
    tap.main((name.removeprefix("test_"), test) for name, test in vars(with_cmake).items()
             if name.startswith("test_"))
