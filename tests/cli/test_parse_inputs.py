import pytest

from amrbatch.amr.sources import read_inputs
from tests.runs import amrbatch, one_line_error

SDP_2014 = "#20001001\n1\tDogs\tdog\tNNS\t-\t-\tARG1\n2\tbark\tbark\tVBP\t+\t+\t_\n\n"
CONLLU = "1\tGo\tgo\tVERB\tVB\t_\t0\troot\t_\t_\n\n"


def test_a_file_of_sdp_2014_is_known_by_its_suffix(tmp_path):
    (tmp_path / "dm.sdp2014").write_text(SDP_2014)
    [read] = read_inputs(tmp_path / "dm.sdp2014", None, None)
    assert (read.id, read.text) == ("20001001", "Dogs bark")


@pytest.mark.parametrize(
    ("text", "layouts"),
    [
        (SDP_2014 * 2, ["sdp"]),
        (SDP_2014.partition("\n")[2], ["sdp"]),
        ("#SDP 2014\n" + SDP_2014, ["sdp"]),
        ("#SDP 2015\n" + SDP_2014, ["sdp"]),
        ("\n#1\n1\tGo\tgo\tVB\n", ["sdp"]),
        (CONLLU, ["conllu"]),
        ("# a remark\n# sent_id = 1\n" + CONLLU, ["conllu"]),
        ("#1 is the best.\n1\tGo home.\n", []),
        ("Go home.\n" + SDP_2014, []),
    ],
)
def test_a_table_that_is_read_as_lines_gets_one_warning(tmp_path, caplog, text, layouts):
    (tmp_path / "input").write_text(text)
    list(read_inputs(tmp_path / "input", "lines", None))
    assert not caplog.messages
    list(read_inputs(tmp_path / "input", None, None))
    assert [message.partition("pass --from ")[2] for message in caplog.messages] == layouts


def test_sdp_2014_on_standard_input_gets_the_warning(finished):
    assert "pass --from sdp" in amrbatch("parse", "--model", finished.folder, stdin=SDP_2014).stderr


def test_alignments_are_refused_for_semantic_dependencies(finished_online):
    result = amrbatch("parse", "--model", finished_online("sdp").folder, "--alignments", stdin="Go.")
    assert one_line_error(result).endswith("leave out --alignments")
