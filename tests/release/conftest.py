import shutil
import sqlite3
from contextlib import closing

import pytest

from tests.release.installation import frozen_on


@pytest.fixture
def frozen(request):
    return frozen_on(request.config.getoption("--database"))


@pytest.fixture
def empty_url(request, tmp_path):
    if request.config.getoption("--database") == "sqlite":
        yield f"sqlite:///{tmp_path / 'missionbot.db'}"
    else:
        with request.getfixturevalue("postgresql_server").database() as url:
            yield url


@pytest.fixture(scope="session")
def upgraded_file(tmp_path_factory):
    """The release's SQLite file, upgraded once for all tests, and its workspace's address."""
    file = tmp_path_factory.mktemp("upgraded") / "missionbot.db"
    with frozen_on("sqlite").resumed(f"sqlite:///{file}") as shift:
        return file, shift.workspace.url


@pytest.fixture
def upgraded(request, frozen, empty_url, errors):
    """The release's last shift, carried on by today's bot."""
    if not empty_url.startswith("sqlite"):
        with frozen.resumed(empty_url) as shift:
            yield shift
        return
    file, old_address = request.getfixturevalue("upgraded_file")
    copy = shutil.copy(file, empty_url.removeprefix("sqlite:///"))
    with frozen.resumed(empty_url, restored=True) as shift:
        with closing(sqlite3.connect(copy)) as connection, connection:
            moved = old_address, shift.workspace.url
            connection.execute('UPDATE jobs SET "order" = replace("order", ?, ?)', moved)
        yield shift


@pytest.fixture
def landmarks(frozen):
    """The references of the records that the release left in a particular state."""
    return frozen.json("workspace")["landmarks"]
