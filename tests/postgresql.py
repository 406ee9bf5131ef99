"""A PostgreSQL server of the tests' own, on loopback, and a database on it for each test."""

import os
import secrets
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg
import pytest

only_postgresql = pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
only_pgbouncer = pytest.mark.parametrize("database_url", ["pgbouncer"], indirect=True)
only_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def find():
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=""
    )
    return found and Path(found).resolve().parent


class Server:
    def __init__(self, programs, folder):
        self._programs, self.folder = programs, folder
        self.port, self.password = free_port(), secrets.token_hex(8)
        # PostgreSQL refuses to run as root.
        self.user = "nobody" if os.name == "posix" and os.geteuid() == 0 else None
        if self.user:
            shutil.chown(folder, self.user)
        (folder / "password").write_text(self.password)
        (folder / "password").chmod(0o644)
        self._run("initdb", "-NU", "bot", "-Amd5", "--pwfile=password", "-EUTF8", "--no-locale")
        with (folder / "data/postgresql.conf").open("a") as settings:
            settings.write(f"listen_addresses = '127.0.0.1'\nport = {self.port}\n")
            settings.write("unix_socket_directories = ''\nfsync = off\nshared_buffers = 16MB\n")

    def _run(self, program, *arguments):
        command = [self._programs / program, "-Ddata", *arguments]
        subprocess.run(
            command, cwd=self.folder, user=self.user, check=True, stdout=subprocess.DEVNULL
        )

    def start(self):
        self._run("pg_ctl", "start", "--silent", "--log=log")

    def crash(self):
        self._run("pg_ctl", "stop", "--silent", "--mode=immediate")

    def url(self, name):
        return f"postgres://bot:{self.password}@127.0.0.1:{self.port}/{name}"

    def _execute(self, statement):
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(statement)

    def create(self, name, like="template0"):
        self._execute(f"CREATE DATABASE {name} TEMPLATE {like}")
        return self.url(name)

    @contextmanager
    def database(self, like="template0"):
        name = f"test_{secrets.token_hex(4)}"
        yield self.create(name, like)
        self._execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def pooled(server):
    """PgBouncer in transaction mode, in front of the server. Gives its port."""
    program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
    if not program:
        pytest.skip("pgbouncer is neither on PATH nor in /usr/sbin")
    port, folder = free_port(), server.folder
    (folder / "users").write_text(f'"bot" "{server.password}"\n')
    (folder / "pgbouncer.ini").write_text(
        f"[databases]\n* = host=127.0.0.1 port={server.port}\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
        "auth_type = md5\nauth_file = users\npool_mode = transaction\nquery_wait_timeout = 1\n"
        # Each transaction gets another connection, as it would on a busy day.
        "server_round_robin = 1\nserver_login_retry = 1\n"
    )
    for name in "users", "pgbouncer.ini":
        (folder / name).chmod(0o644)
    with subprocess.Popen([program, "-q", "pgbouncer.ini"], cwd=folder, user=server.user) as pooler:
        try:
            while not _listens(port):
                assert pooler.poll() is None, "pgbouncer has ended"
                time.sleep(0.02)
            yield port
        finally:
            pooler.kill()


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def running(programs):
    with TemporaryDirectory(prefix="missionbot-postgresql-") as folder:
        server = Server(programs, Path(folder))
        server.start()
        try:
            yield server
        finally:
            server.crash()
