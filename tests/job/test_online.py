"""Whole jobs of the parsers that learn online: `sdp`, `turbo` and `joint`."""

import shutil

import penman
import pytest

from amrbatch.amr.parser import MAX_TOKENS
from amrbatch.job.loading import load_parser
from amrbatch.sdp.files import read_graphs
from tests.runs import amrbatch, model_hash, one_line_error, run, stages, started

CLAUSE = "the dog helped the cat and "
AWKWARD = [
    "The dog wanted to help the cat.",
    "...",
    "?! -- ( ) ; ,",
    '"',
    "not",
    "5",
    "@ = :ARG0 / ~e.1 # _ |",
    "Ze\u0301 \u202esaw\u2028 日本語 🙂 ٣ \ufeff\x85 a\tb \x01",
    "x" * 3000,
    CLAUSE * 25,
]
TOO_LONG = CLAUSE * (MAX_TOKENS // 6 + 1)


def test_the_model_does_not_depend_on_the_number_of_workers(online, tmp_path):
    run(online.job, tmp_path / "run", "--workers=2")
    assert model_hash(tmp_path / "run") == online.hash


def test_a_killed_run_goes_on_to_the_same_model(online, tmp_path):
    folder = tmp_path / "run"
    with started(online.job, folder, until="epoch.1") as process:
        process.kill()
    before = stages(folder)
    assert "parse.test" not in before
    run(online.job, folder)
    assert model_hash(folder) == online.hash
    assert all(stages(folder)[name]["seconds"] == stage["seconds"] for name, stage in before.items())


def test_a_run_that_is_extended_is_like_one_that_was_always_as_long(finished_online, tmp_path):
    whole = finished_online("joint")
    run(whole.job, tmp_path / "run", "--set=iterations=1")
    first = stages(tmp_path / "run")["epoch.1"]["seconds"]
    run(whole.job, tmp_path / "run")
    assert model_hash(tmp_path / "run") == whole.hash
    assert stages(tmp_path / "run")["epoch.1"]["seconds"] == first


def test_damaged_checkpoints_are_found_and_made_again(finished_online, tmp_path):
    whole = finished_online("turbo")
    folder = shutil.copytree(whole.folder, tmp_path / "run")
    for path in [*folder.glob("stages/epoch.*"), *folder.glob("stages/classifier.*"), folder / "model.amrb"]:
        path.write_bytes(path.read_bytes()[:-1])
    assert "damaged: epoch.tagger.2" in amrbatch("cache", "verify", folder).stdout
    assert "warning: " in run(whole.job, folder).stderr
    assert model_hash(folder) == whole.hash
    assert amrbatch("cache", "verify", folder).exit_code == 0


def test_a_changed_setting_is_not_answered_from_the_old_run(online, tmp_path):
    folder = shutil.copytree(online.folder, tmp_path / "run")
    result = amrbatch("run", online.job, "--out", folder, "--set=learner.shards=3")
    assert "learner.shards: was 2, is now 3" in one_line_error(result)


def test_the_toy_grammar_is_learned_exactly(finished_online):
    sdp = finished_online("sdp")
    parsed, gold = read_graphs(sdp.folder / "predictions/test.sdp"), read_graphs(sdp.job.parent / "test.sdp")
    assert [(each.arcs, each.senses) for each in parsed] == [(each.arcs, each.senses) for each in gold]


@pytest.mark.parametrize("parser", ["turbo", "joint"])
def test_each_awkward_sentence_gets_one_connected_graph(finished_online, parser):
    sentences = ["", " ", *AWKWARD, TOO_LONG]
    parses = load_parser(finished_online(parser).folder).parse_batch(sentences)
    for parse, sentence in zip(parses, sentences, strict=True):
        assert (parse.failure is not None) == (sentence == TOO_LONG), (sentence, parse.failure)
        [graph] = penman.loads(parse.penman("1", ""))
        assert len(graph.triples) == len(graph.variables()) + len(parse.graph.edges)
        penman.encode(graph)  # which refuses a graph that is not connected
        assert penman.decode(parse.penman("1", "", alignments=True)).triples == graph.triples
    assert len(parses[-2].graph.nodes) > 25


@pytest.mark.parametrize("layout", ["sdp", "conllu"])
def test_each_awkward_sentence_gets_one_readable_block_of_dependencies(finished_online, tmp_path, layout):
    output = tmp_path / f"parsed.{layout}"
    options = ["--model", finished_online("sdp").folder, "--to", layout, "-o", output, "--workers=1"]
    result = amrbatch("parse", *options, stdin="\n".join([*AWKWARD, "", TOO_LONG]))
    assert result.exit_code == 0, result.stderr
    graphs = list(read_graphs(output))
    assert [int(graph.id) for graph in graphs] == [*range(1, len(AWKWARD) + 1), len(AWKWARD) + 2]
    assert {(3, 2, "ARG1"), (5, 2, "ARG1")} < set(graphs[0].arcs)
    assert not graphs[-1].arcs


@pytest.mark.parametrize("damage", [lambda whole: whole[:-9], lambda whole: whole[:-9] + bytes(9)])
def test_a_damaged_model_is_refused(online, tmp_path, damage):
    (tmp_path / "m.amrb").write_bytes(damage((online.folder / "model.amrb").read_bytes()))
    assert "checksum" in one_line_error(amrbatch("parse", "--model", tmp_path / "m.amrb", stdin="Go."))
