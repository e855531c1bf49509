import gc
import os
import shutil
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from amrbatch.job.report import page
from tests.online_jobs import ONLINE_JOBS, write_online_job
from tests.runs import model_hash, run, write_job

# With every extra imported, the collector's usual pace takes a tenth of this process's time.
gc.set_threshold(50_000)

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


@pytest.fixture(scope="session", autouse=True)
def _like_charts_are_drawn_once():
    """Drawing is a third of a small run. Charts that differ only in their values share a drawing."""
    draw, drawn = page.draw, {}

    def draw_once(chart, key):
        like = key, chart.x.label, *((number, len(values)) for number, values in chart.y.values.items())
        if like not in drawn:
            drawn[like] = draw(chart, key)
        return drawn[like]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(page, "draw", draw_once)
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


@pytest.fixture(scope="session")
def finished_online(tmp_path_factory):
    """Gives the like of `finished` for a parser that learns online. Each is trained when first asked for."""

    @cache
    def of(parser):
        root = tmp_path_factory.mktemp(parser)
        job, folder = write_online_job(root, parser), root / "run"
        stdout = run(job, folder).stdout
        return SimpleNamespace(parser=parser, job=job, folder=folder, stdout=stdout, hash=model_hash(folder))

    return of


@pytest.fixture(params=ONLINE_JOBS)
def online(request, finished_online):
    return finished_online(request.param)


@pytest.fixture
def copied(finished, tmp_path):
    return shutil.copytree(finished.folder, tmp_path / "run")
