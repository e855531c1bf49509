import os
import subprocess
import sys

import pytest

from amrbatch.amr.splits import read_named
from amrbatch.job.loading import load_parser
from amrbatch.learn.templates import uses_lanes

PARSE_PLAINLY = """
import sys
from amrbatch.job.loading import load_parser
from amrbatch.learn.templates import uses_lanes

assert not uses_lanes()
print(ascii(load_parser().parse_batch(sys.argv[1:])))
"""


@pytest.mark.skipif(not uses_lanes(), reason="every other test runs the plain loops here")
def test_the_plain_loops_give_the_same_trees_and_graphs_as_vector_instructions():
    sentences = [entry.sentence for entry in read_named("starter")["train"].entries]
    plain = subprocess.check_output(
        [sys.executable, "-c", PARSE_PLAINLY, *sentences],
        env={**os.environ, "AMRBATCH_NO_LANES": "1"},
        text=True,
    )
    assert plain.strip() == ascii(load_parser().parse_batch(sentences))
