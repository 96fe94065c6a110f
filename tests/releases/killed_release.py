"""Release a project, and die without warning at the first file event of a given kind and name."""

import os
import signal
import sys
from pathlib import Path

from orfpub.releases.release import release


def main(project, fatal_event, fatal_name):
    def watch(event, arguments):
        path = str(arguments[0]) if event == fatal_event else ""
        if ".partial-" in path and Path(path).name.startswith(fatal_name):
            os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(watch)
    release(project)


if __name__ == "__main__":
    main(*sys.argv[1:])
