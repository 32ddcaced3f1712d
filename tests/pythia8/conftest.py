import functools

import pytest
from pythia_support import HardEvents, mcnlo


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """Generates a few hundred events with the given options, once."""

    @functools.cache
    def generated(options="", events=400):
        path = tmp_path_factory.mktemp("sample") / "hard events.lhe"
        mcnlo(f"generate --precision 0.05 --events {events} {options} --output", path)
        return HardEvents(path)

    return generated
