import pytest

from amrbatch.job.loading import load_parser
from tests.serve.servers import in_thread


@pytest.fixture(scope="session")
def parser():
    return load_parser(None)


@pytest.fixture(scope="module")
def client(parser):
    with in_thread(parser) as client:
        yield client
