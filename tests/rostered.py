"""SQLite files that have the sample roster already, since most tests would write the same one."""

import filecmp
import shutil
from pathlib import Path

from tests.shift import Shift


def sample_roster(shift):
    return (holder for each in shift.setup.procedures for holder in each.sample_roster)


class _Unsent(Shift):
    def settle(self):
        """What the roster causes is left for the workspace of each test."""


class Rostered:
    def __init__(self, empty):
        self._empty, self._files = empty, {}

    def fill(self, environment, at):
        """Gives an untouched database its sample roster, if only its procedures are set."""
        settings = {name: value for name, value in environment.items() if name != "DATABASE_URL"}
        file = Path(environment["DATABASE_URL"].removeprefix("sqlite:///"))
        if settings.keys() <= {"MISSIONBOT_PROCEDURES"} and self._is_untouched(file):
            if (key := (at, *settings.values())) not in self._files:
                self._files[key] = self._make(settings, at)
            shutil.copy(self._files[key], file)

    def _is_untouched(self, file):
        """One that is open has a write-ahead log."""
        closed = file.exists() and not Path(f"{file}-wal").exists()
        return closed and filecmp.cmp(file, self._empty, shallow=False)

    def _make(self, settings, at):
        file = shutil.copy(self._empty, self._empty.with_name(f"rostered-{len(self._files)}.db"))
        with _Unsent(settings | {"DATABASE_URL": f"sqlite:///{file}"}, at) as shift:
            shift.cast(sample_roster(shift))
        return file
