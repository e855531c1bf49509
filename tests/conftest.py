import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public corpora. Tests that ask for it skip where there is none."""
    folder = os.environ.get("AMRBATCH_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("AMRBATCH_DATA does not name a folder of public corpora")
    return Path(folder)
