import pytest

from tests.workflows.firemap.storm import STRUCK, Storm


@pytest.fixture
def open_storm(open_shift):
    return lambda roster=None: Storm(open_shift(roster, STRUCK, MISSIONBOT_PROCEDURES="firemap"))


@pytest.fixture
def storm(open_storm):
    return open_storm()


@pytest.fixture
def quiet(storm):
    """For a test that reads only forms, records and paper."""
    with storm.unsettled():
        yield storm
