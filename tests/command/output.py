"""Writing files and standard output: a failure is reported, and what was there stays whole."""

import os
import resource
import signal
import stat
import subprocess

import tap

COMPILE = [tap.XFOLD, "compile", "rig.xf"]


def write_rig(folder):
    (folder / "rig.xf").write_text(
        "frame a : ros; frame b : unity in a\nkernel k : a -> b { points }\n")


def names(folder):
    return sorted(os.listdir(folder))


def test_a_failed_write_to_standard_output_is_one_error(_):
    if not os.path.exists("/dev/full"):
        raise tap.Skip("there is no /dev/full")
    for words in ["--version"], ["conventions"], ["matrix", "--from", "ros", "--to", "unity"]:
        with open("/dev/full", "w") as full:
            result = subprocess.run([tap.XFOLD, *words], stdout=full, stderr=subprocess.PIPE,
                                    text=True)
        assert result.returncode == 1
        assert result.stderr == ("xfold: error[cannot-write]: cannot write standard output: "
                                 "No space left on device\n"), result.stderr


def test_a_write_that_is_cut_short_leaves_the_old_files(folder):
    write_rig(folder)
    for name in "out.c", "out.h":
        (folder / name).write_text("old")
    error = tap.run(*COMPILE, "-o", "out.c", status=1,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))).stderr
    assert "cannot write `out." in error, error
    assert (folder / "out.c").read_text() == (folder / "out.h").read_text() == "old"
    assert names(folder) == ["out.c", "out.h", "rig.xf"]


def test_one_file_that_cannot_be_opened_stops_them_all(folder):
    write_rig(folder)
    (folder / "folder.d").mkdir()
    for depfile, reason in ("missing/out.d", "No such file"), ("folder.d", "Is a directory"):
        assert reason in tap.run(*COMPILE, "-o", "out.c", "--depfile", depfile, status=1).stderr
        assert names(folder) == ["folder.d", "rig.xf"]


def test_a_file_keeps_its_mode_and_a_new_one_follows_the_umask(folder):
    write_rig(folder)
    (folder / "out.c").write_text("old")
    (folder / "out.c").chmod(0o604)
    tap.run(*COMPILE, "-o", "out.c", umask=0o027)
    assert stat.S_IMODE((folder / "out.c").stat().st_mode) == 0o604
    assert stat.S_IMODE((folder / "out.h").stat().st_mode) == 0o640


def test_a_link_is_written_through(folder):
    write_rig(folder)
    (folder / "links").mkdir()
    (folder / "links/out.c").symlink_to("../real.c")
    tap.run(*COMPILE, "-o", "links/out.c")
    assert (folder / "links/out.c").is_symlink() and "void k(" in (folder / "real.c").read_text()


def test_a_pipe_is_written_to_and_not_replaced(folder):
    write_rig(folder)
    os.mkfifo("out.c")
    with subprocess.Popen([*COMPILE, "-o", "out.c"]) as process:
        assert "void k(" in (folder / "out.c").read_text()
    assert process.returncode == 0 and (folder / "out.c").is_fifo()


def has_unnamed_files(folder):
    try:
        os.close(os.open(folder, os.O_TMPFILE | os.O_RDWR))
    except (AttributeError, OSError):
        return False
    return True


def stop_halfway(folder, stop):
    """`apply` has its output open while it waits for the rest of its input."""
    (folder / "out.bin").write_text("old")
    with subprocess.Popen([tap.XFOLD, "apply", "--from", "ros", "--to", "unity", "--format",
                           "kitti", "-i", "-", "-o", "out.bin"], stdin=subprocess.PIPE) as process:
        process.stdin.write(bytes(32 << 20))
        process.stdin.flush()
        process.send_signal(stop)
        assert process.wait() == -stop
    assert names(folder) == ["out.bin"] and (folder / "out.bin").read_text() == "old"


def test_a_signal_leaves_the_old_file_and_no_other(folder):
    stop_halfway(folder, signal.SIGTERM)


def test_so_does_a_kill_where_files_can_be_unnamed(folder):
    if not has_unnamed_files(folder):
        raise tap.Skip("this file system has no O_TMPFILE")
    stop_halfway(folder, signal.SIGKILL)


tap.main()
