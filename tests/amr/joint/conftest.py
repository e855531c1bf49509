import pytest

from tests.amr.joint.corpora import prepared


@pytest.fixture(scope="session")
def starter():
    return prepared("starter")
