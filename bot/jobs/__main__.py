"""The child process. It does the job that its parent writes to its standard input."""

import os
import pickle
import sys
import threading
from contextlib import closing
from datetime import UTC, datetime

from bot.startup import loading

with loading():
    from bot.jobs.work import Work
    from bot.storage.database import Database


def _end_with_parent() -> None:
    """The parent holds the pipe open, so it closes however the parent ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main() -> None:
    settings, job, skew = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # The parent's clock is the one that counts, and a drill's is not the real one.
    database = Database(settings.database_url, settings.setup(), lambda: datetime.now(UTC) + skew)
    with closing(database):
        Work(settings, database).do(job)


if __name__ == "__main__":
    main()
