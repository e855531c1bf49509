import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from tests.runs import model_hash, run, write_job

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _own_user_cache(tmp_path_factory):
    """No test reads or fills the user's cache."""
    home = tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HOME", str(home))
        patch.setenv("XDG_CACHE_HOME", str(home / "cache"))
        yield


@pytest.fixture(scope="session")
def data():
    """The folder of public corpora. Tests that ask for it skip where there is none."""
    folder = os.environ.get("AMRBATCH_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("AMRBATCH_DATA does not name a folder of public corpora")
    return Path(folder)


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """An undisturbed run of the small job. Tests that change a run take `copied` instead."""
    root = tmp_path_factory.mktemp("finished")
    job = write_job(root)
    result = run(job, root / "run")
    return SimpleNamespace(job=job, folder=root / "run", stdout=result.stdout, hash=model_hash(root / "run"))


@pytest.fixture
def copied(finished, tmp_path):
    return shutil.copytree(finished.folder, tmp_path / "run")
