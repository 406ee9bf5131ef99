import gc
import logging
import os
import shutil
import sys
from contextlib import ExitStack, closing
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from unittest.mock import patch

import pytest

from bot.cli import main
from bot.settings import Settings
from bot.storage import engines
from bot.storage.database import Database
from bot.storage.migrate import migrate
from tests import postgresql
from tests.chromium import PROGRAM, launched
from tests.direct_line import direct_line
from tests.fleet import Fleet
from tests.rostered import Rostered, sample_roster
from tests.services import text_gateway
from tests.shift import NIGHT, Shift


def pytest_addoption(parser):
    parser.addoption(
        "--database",
        choices=("sqlite", "postgresql", "pgbouncer"),
        default="sqlite",
        help="what `database_url` is",
    )
    parser.addoption(
        "--exhaustive", action="store_true", help="press every button, and work many more nights"
    )


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, since tests of real processes spend much of their time waiting."""
    return (yield) + 1


def pytest_collection_finish():
    """Keeps the garbage collector from walking every loaded module again and again."""
    gc.freeze()
    gc.set_threshold(10_000, 100, 1000)


def pytest_sessionfinish():
    """Nor need it walk all that the tests have left, just before the process ends."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _compile_each_statement_once():
    """Every test has an engine of its own, which would compile them all again."""
    open_engine, dialects, compiled = engines.open_engine, {}, {}

    def sharing(address):
        engine = open_engine(address)
        engine.update_execution_options(compiled_cache=compiled)
        engine.dialect = dialects.setdefault(engine.name, engine.dialect)
        return engine

    with patch.object(engines, "open_engine", sharing):
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _skips_fail_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _skips_fail_in_ci((yield))


def _skips_fail_in_ci(report):
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("CI") == "true":
        report.outcome, report.longrepr = "failed", f"With CI=true. {report.longrepr[-1]}"
    return report


def _migrate(url):
    with closing(Database(url, Settings().setup())) as database:
        migrate(database)


@pytest.fixture(scope="session")
def migrated_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("schema") / "empty.db"
    _migrate(f"sqlite:///{path}")
    return path


@pytest.fixture(scope="session")
def rostered(migrated_file):
    return Rostered(migrated_file)


@pytest.fixture(scope="session")
def postgresql_server():
    if not (programs := postgresql.find()):
        pytest.skip("PostgreSQL's initdb is neither on PATH nor under /usr/lib/postgresql")
    with postgresql.running(programs) as server:
        _migrate(server.create("migrated"))
        yield server


@pytest.fixture
def sqlite_url(migrated_file):
    """In memory's file system where there is one, so that no test waits on a busy disk."""
    memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
    with TemporaryDirectory(dir=memory, prefix="missionbot-") as folder:
        yield f"sqlite:///{shutil.copy(migrated_file, f'{folder}/missionbot.db')}"


@pytest.fixture
def postgresql_url(postgresql_server):
    with postgresql_server.database(like="migrated") as url:
        yield url


@pytest.fixture(scope="session")
def pgbouncer_port(postgresql_server):
    with postgresql.pooled(postgresql_server) as port:
        yield port


@pytest.fixture
def pgbouncer_url(postgresql_server, postgresql_url, pgbouncer_port):
    return postgresql_url.replace(f":{postgresql_server.port}/", f":{pgbouncer_port}/")


@pytest.fixture
def database_url(request):
    """A migrated database of the kind that --database names, or that the test is marked with."""
    chosen = request.config.getoption("--database")
    kind = getattr(request, "param", chosen)
    if (kind, chosen) == ("postgresql", "pgbouncer"):
        kind = chosen
    return request.getfixturevalue(f"{kind}_url")


@pytest.fixture
def errors(caplog):
    """The errors logged so far. A test that causes one on purpose takes it off the list."""
    logged = []
    handler = logging.Handler(logging.ERROR)
    handler.emit = lambda record: logged.append(handler.format(record))
    logging.getLogger().addHandler(handler)
    yield logged
    logging.getLogger().removeHandler(handler)
    assert logged == []


@pytest.fixture
def open_shift(database_url, rostered, errors):
    """Starts the real bot in a drill workspace, which must have refused nothing by the end."""
    shifts = []
    with ExitStack() as stack:

        def start(roster=None, at=NIGHT, web=False, **settings):
            environment = {"DATABASE_URL": database_url, **settings}
            if roster is None and not web:
                rostered.fill(environment, at)
            shift = stack.enter_context(Shift(environment, at, web=web))
            stack.enter_context(direct_line(shift.workspace))
            shift.workspace.patience = 15  # A slow machine is no failure; `make bench` times acks.
            shift.cast(sample_roster(shift) if roster is None else roster)
            shifts.append(shift)
            return shift

        yield start
    assert [refusal for shift in shifts for refusal in shift.workspace.refused] == []


@pytest.fixture
def shift(open_shift):
    return open_shift()


@pytest.fixture
def open_fleet(tmp_path, open_shift):
    """Hands a shift's workspace and database over to real processes."""
    with ExitStack() as stack:
        yield lambda shift: stack.enter_context(closing(Fleet(shift, tmp_path)))


@pytest.fixture
def pager():
    with text_gateway() as gateway:
        yield gateway


@pytest.fixture
def missionbot(monkeypatch, tmp_path, capsys):
    """Runs a command in an empty folder, with only the settings given."""

    def run(*arguments, **settings):
        with monkeypatch.context() as changed:
            changed.setattr(os, "environ", settings)
            changed.setattr(sys, "argv", ["missionbot", *map(str, arguments)])
            changed.chdir(tmp_path)
            with pytest.raises(SystemExit) as ended:
                main()
        logging.disable(logging.NOTSET)
        return SimpleNamespace(failure=ended.value.code or "", output=capsys.readouterr().out)

    return run


@pytest.fixture(scope="module")
def running_chromium():
    if not PROGRAM:
        pytest.skip("Chromium is not on the PATH")
    with launched() as browser:
        yield browser


@pytest.fixture
def chromium(running_chromium):
    yield running_chromium
    for context in running_chromium.contexts:
        context.close()
