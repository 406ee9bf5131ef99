from contextlib import closing

import pytest

from bot.settings import Settings
from bot.storage.database import Database


@pytest.fixture
def database(database_url):
    with closing(Database(database_url, Settings().setup())) as database:
        yield database
