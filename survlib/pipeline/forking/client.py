"""Have the fork server run a job, and exit as the job does: `client.py ADDRESS COMMAND... OUTPUT`.

It is run as a script, without the site's packages, so that it starts in a few milliseconds.
"""

import os
import socket
import sys

assert sys.platform == "linux"


def main(address: str, command: list[str]) -> int:
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(f"\0{address}")
            socket.send_fds(connection, [os.fsencode(command[-1])], [sys.stderr.fileno()])
            started = connection.recv(1)
        except OSError:
            started = b""
        if not started:
            os.execv(command[0], command)  # the server is gone, so the job starts from nothing
        status = connection.recv(1)
    if not status:
        print("The job was killed, perhaps for want of memory.", file=sys.stderr)
    return status[0] if status else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
