"""The xfold command, which the package holds: `xfold ...` or `python -m xfold ...`."""

import os
import signal
import sys


def main() -> None:
    """Becomes the command."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would keep that
    command = os.path.join(os.path.dirname(os.path.abspath(__file__)), "xfold")
    os.execv(command, [command, *sys.argv[1:]])


if __name__ == "__main__":
    main()
