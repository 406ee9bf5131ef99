"""What the fork server loads once, so that none of its processes has to."""

import gc

import alembic.command  # noqa: F401
import apprise
import requests  # noqa: F401
import sqlalchemy.dialects.postgresql
import sqlalchemy.dialects.sqlite  # noqa: F401

import bot.server.public
import bot.storage.postgresql  # noqa: F401
import tests.fleet
import tests.kills  # noqa: F401
from bot.settings import Settings
from bot.workflows import PROCEDURES

Settings().setup()
list(PROCEDURES.values())
apprise.Apprise.instantiate("json://127.0.0.1")
gc.freeze()
