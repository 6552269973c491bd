"""Nothing is lost: names, pipes, and the old file after every kind of failure."""

import os
import pty
import resource
import select
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import tap
from common import MIRROR, attempt, convert, expect, pcd, ply, refuse, xyz_properties

OLD = b"the old file\n"
COMMAND = [tap.XFOLD, "apply", *MIRROR]


def large_cloud(sign=1, count=600000):
    """Large enough for threads to share."""
    points = np.arange(1, 3 * count + 1, dtype="<f4").reshape(-1, 3) * np.float32([sign, 1, 1])
    return ply("binary_little_endian", f"element vertex {count}; {xyz_properties('float')}",
               points.tobytes())


def assert_untouched(name):
    assert Path(name).read_bytes() == OLD and not list(Path().glob(".xfold*"))


def test_in_place(folder):
    cloud = folder / "c.ply"
    cloud.write_bytes(large_cloud())
    cloud.chmod(0o640)
    (folder / "link.ply").symlink_to("c.ply")
    tap.run(*COMMAND, "-i", cloud, "-o", "link.ply")
    assert cloud.read_bytes() == large_cloud(-1) and cloud.stat().st_mode & 0o777 == 0o640
    assert (folder / "link.ply").is_symlink()


def test_large_text_that_shrinks(_):
    expect("t.xyz", "1.000000 2.000000 3.000000\n" * 200000, "-1 2 3\n" * 200000, *MIRROR)


def test_pipes(_):
    for content, expected in [
        (large_cloud(), large_cloud(-1)),
        (b"v 1 2 3\n", b"v -1 2 3\n"),
        (b"1,2,3\n", b"-1,2,3\n"),
        [pcd("x y z", "4 4 4", "F F F", 1, "ascii", f"{x} 2 3\n") for x in (1, -1)],
    ]:
        result = subprocess.run([*COMMAND, "-i", "-", "-o", "-"], input=content,
                                capture_output=True)
        assert result.returncode == 0 and result.stdout == expected, result.stderr


def test_content_counts_before_the_extension(_):
    for name in ["c.bin", "c.xyz", "c.dat"]:
        expect(name, large_cloud(1, 2), large_cloud(-1, 2), *MIRROR, says="ply")


def test_the_output_cannot_name_another_format(_):
    for name in ["o.ply", "o.PCD", "o.csv", "o.bin", "o.las", "o.xyz.gz"]:
        refuse("t.xyz", "1 2 3\n", ["another format"], *MIRROR, status=2, output=name)
    for source, name in [("t.xyz", "o.txt"), ("t.xyz", "o"), ("t.txt", "o.csv")]:
        result, output = attempt(source, "1 2 3\n", *MIRROR, output=name)
        assert result.returncode == 0 and output.read_text() == "-1 2 3\n"


def test_truncated_input(folder):
    (folder / "o.ply").write_bytes(OLD)
    cut = large_cloud()[:-5]
    (folder / "c.ply").write_bytes(cut)
    assert "promises" in tap.run(*COMMAND, "-i", "c.ply", "-o", "o.ply", status=1).stderr
    result = subprocess.run([*COMMAND, "-i", "-", "-o", "o.ply"], input=cut, capture_output=True)
    assert result.returncode == 1 and f"at byte {len(cut)}".encode() in result.stderr
    assert_untouched("o.ply")


def test_no_room(folder):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3 << 20, 3 << 20))
    (folder / "o.ply").write_bytes(OLD)
    (folder / "c.ply").write_bytes(large_cloud())
    result = tap.run(*COMMAND, "-i", "c.ply", "-o", "o.ply", status=1, preexec_fn=limit)
    assert "cannot write `o.ply`" in result.stderr
    assert_untouched("o.ply")
    if Path("/dev/full").exists():
        assert "No space" in tap.run(*COMMAND, "-i", "c.ply", "-o", "/dev/full", status=1).stderr


def test_killed(folder):
    (folder / "o.xyz").write_bytes(OLD)
    for number in [signal.SIGTERM, signal.SIGKILL]:
        with subprocess.Popen([*COMMAND, "-i", "-", "-o", "o.xyz"], stdin=subprocess.PIPE) as job:
            job.stdin.write(b"1 2 3\n" * 300000)  # far more than a pipe holds, so it is at work
            job.stdin.flush()
            job.send_signal(number)
            assert job.wait() == -number
        assert (folder / "o.xyz").read_bytes() == OLD
        if number != signal.SIGKILL:
            assert_untouched("o.xyz")


def test_appending_to_the_input_is_refused(folder):
    (folder / "t.xyz").write_text("1 2 3\n")
    with open("t.xyz", "a") as output:
        result = subprocess.run([*COMMAND, "-i", "t.xyz", "-o", "-"], stdout=output,
                                stderr=subprocess.PIPE)
    assert result.returncode == 1 and (folder / "t.xyz").read_text() == "1 2 3\n"


def test_the_rig_and_its_imports_are_never_replaced(folder):
    files = {"rig.xf": 'import "part.xf"\nimport "arm.urdf"\nframe b : ros in a\n',
             "part.xf": "frame a : ros\n", "t.xyz": "1 2 3\n",
             "arm.urdf": '<robot name="arm"><link name="hand"/></robot>\n'}
    for name, text in files.items():
        (folder / name).write_text(text)
    (folder / "link.txt").symlink_to("part.xf")
    for output in ["rig.xf", "./part.xf", "arm.urdf", "link.txt"]:
        result = tap.run(tap.XFOLD, "apply", "rig.xf", "--from", "a", "--to", "b", "-i", "t.xyz",
                         "-o", output, status=1)
        assert "output-is-input" in result.stderr, result.stderr
    assert all((folder / name).read_text() == text for name, text in files.items())


def test_unreadable_input(_):
    assert "No such file" in tap.run(*COMMAND, "-i", "no.ply", "-o", "o.ply", status=1).stderr
    assert "directory" in tap.run(*COMMAND, "-i", ".", "-o", "o.ply", status=1).stderr


def test_progress_shows_on_a_terminal(_):
    screen, terminal = pty.openpty()
    shown, deadline = b"", time.monotonic() + 60
    with subprocess.Popen([*COMMAND, "-i", "-", "-o", "o.xyz"], stdin=subprocess.PIPE,
                          stderr=terminal) as job:
        while b" MB" not in shown and time.monotonic() < deadline:
            job.stdin.write(b"1 2 3\n" * 5000)
            job.stdin.flush()
            if select.select([screen], [], [], 0.05)[0]:
                shown += os.read(screen, 4096)
    while select.select([screen], [], [], 0.2)[0]:
        shown += os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b" MB" in shown and b"points moved" in shown.rstrip().rpartition(b"\r")[2]


def test_quiet(_):
    convert("t.xyz", "1 2 3\n", *MIRROR, says="1 point moved")
    assert attempt("t.xyz", "1 2 3\n", *MIRROR, "-q")[0].stderr == ""


tap.main()
