import pytest
from hypothesis import HealthCheck, settings

from benchmarks.data import MissingDataError, data_folder

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """Finds a folder of public recordings, or skips the test."""

    def find(name):
        try:
            return data_folder(name)
        except MissingDataError as error:
            pytest.skip(str(error))

    return find
