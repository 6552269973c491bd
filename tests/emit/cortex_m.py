"""--standalone on a microcontroller: freestanding, and with no doubles in f32 kernels."""

from pathlib import Path

import tap

HERE = Path(__file__).resolve().parent
GCC = "arm-none-eabi-gcc"
M4 = ["-mcpu=cortex-m4", "-mfloat-abi=hard", "-mfpu=fpv4-sp-d16"]
M0 = ["-mcpu=cortex-m0"]


def needed_symbols(source, *flags):
    """Builds with only the compiler's own headers, as if there were no C library."""
    tap.need(GCC)
    tap.run(tap.XFOLD, "compile", source, "-o", "gen.c", "--standalone")
    headers = tap.run(GCC, "-print-file-name=include").stdout.strip()
    tap.run(GCC, *flags, "-mthumb", "-std=c11", "-O2", "-ffreestanding", "-nostdinc", "-isystem",
            headers, "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wdouble-promotion",
            "-Werror", "-c", "gen.c")
    return set(tap.run("arm-none-eabi-nm", "-u", "gen.o").stdout.split()) - {"U"}


def is_double_arithmetic(symbol):
    return symbol.startswith("__aeabi_d") or symbol.endswith("2d") or symbol in {"sin", "sqrt"}


def test_with_a_floating_point_unit_only_angles_need_a_library(_):
    assert needed_symbols(HERE / "shapes.xf", *M4) - {"memcpy"} == {"sinf", "cosf", "atan2f"}


def test_without_one_f32_stays_f32(_):
    symbols = needed_symbols(HERE / "shapes.xf", *M0)
    assert "__aeabi_fmul" in symbols and not any(map(is_double_arithmetic, symbols)), symbols


def test_f64_builds_too(_):
    assert any(map(is_double_arithmetic, needed_symbols(HERE / "wide.xf", *M4)))


tap.main()
