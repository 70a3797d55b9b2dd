"""A script that runs a command, and ends its whole process tree when standard input closes.

soffice only starts soffice.bin, which outlives it. The system closes the pipe however our caller
ends, so this works for a worker that is killed, too.
"""

import os
import signal
import subprocess
import sys
import threading


def _end_when_input_closes(pid: int) -> None:
    os.read(sys.stdin.fileno(), 1)
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)])
    else:
        os.killpg(pid, signal.SIGKILL)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows sends Ctrl-C to the whole console.
    program = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL, start_new_session=True)
    threading.Thread(target=_end_when_input_closes, args=[program.pid], daemon=True).start()
    status = program.wait()
    sys.exit(status if status >= 0 else 128 - status)  # A signal is reported as a shell does.
