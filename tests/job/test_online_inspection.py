"""`status`, `cache`, `report` and `serve` on the runs of parsers that learn online."""

import json
import re
import shutil

import pytest

from amrbatch.job.inspection.status import estimate_training
from amrbatch.job.loading import load_parser
from amrbatch.job.report.history import read_histories
from amrbatch.job.report.series import sections
from amrbatch.job.runner.manifest import Manifest, Stage
from tests.runs import amrbatch, model_hash, one_line_error, run
from tests.serve.servers import in_thread


def metrics_of(folder):
    return [json.loads(line) for line in (folder / "metrics.jsonl").read_text().splitlines()]


def test_status_has_the_mistakes_of_each_pass_and_the_scores_that_the_run_printed(online):
    shown = amrbatch("status", online.folder).stdout
    assert set(online.stdout.splitlines()[:-2]) <= set(shown.splitlines())
    shares = [f"{row['mistakes'][0] / row['instances']:.1%}" for row in metrics_of(online.folder)]
    assert re.findall(r"[\d.]+%", shown) == shares
    assert "alpha" not in shown


@pytest.mark.parametrize(("part", "later"), [("", 7), (".pruner", 1), (".fold2-pruner", 1), (".fold2", 7)])
def test_the_time_left_is_that_of_the_classifier_in_training(tmp_path, part, later):
    manifest = Manifest(tmp_path)
    manifest.job = {"settings": {"iterations": 9, "pruner": {"iterations": 3}}}
    manifest.stages = {f"epoch{part}.1": Stage(f"epoch{part}.1", "", 20, {})}
    assert estimate_training(manifest, {"stage": f"epoch{part}.2"}) == 20 * (1 + later)


def test_what_needs_instances_says_that_there_are_none(online):
    why = f"'parser: {online.parser}' learns straight from the sentences"
    [line] = amrbatch("cache", "stats", online.folder).stdout.splitlines()
    assert why in line
    assert why in one_line_error(amrbatch("cache", "export", online.folder))
    assert "try amrbatch status" in one_line_error(amrbatch("cache", "show", online.folder))


def test_a_compacted_cache_is_intact_and_has_all_that_the_run_needs(online, tmp_path):
    folder = shutil.copytree(online.folder, tmp_path / "run")
    before = amrbatch("cache", "verify", folder).stdout
    assert before.startswith("intact")
    assert amrbatch("cache", "compact", folder, "--drop-old").exit_code == 0
    assert amrbatch("cache", "verify", folder).stdout == before
    assert "sentences" not in run(online.job, folder).stderr
    assert model_hash(folder) == online.hash


def test_the_report_has_mistakes_in_place_of_roll_outs_and_smatch_only_for_amr(online):
    page = (online.folder / "report.html").read_text()
    assert ("Smatch" in page) == ("Worst dev parses" in page) == (online.parser != "sdp")
    assert "roll-outs" not in page.lower()
    assert "alpha-bound" not in page
    *_, training, _ = sections(read_histories([online.folder]))
    rows = [row for row in metrics_of(online.folder) if not row["part"]]
    shares = [100 * row["mistakes"][0] / row["instances"] for row in rows]
    assert training.charts[-1].y.values == {0: pytest.approx(shares)}


def test_runs_share_a_chart_only_if_they_share_its_measure(finished, finished_online):
    folders = [finished.folder, finished_online("sdp").folder, finished_online("joint").folder]
    amr, dependencies, _ = sections(read_histories(folders))
    lines = {chart.title: list(chart.y.values) for chart in amr.charts + dependencies.charts}
    assert lines["Dev Smatch by iteration"] == [0, 2]
    assert lines["Dev F1 by iteration"] == [1]
    assert lines["Roll-outs per state"] == [0]
    assert amr.title != dependencies.title


def test_a_cross_validated_run_is_not_reported_as_unfinished(finished_online, tmp_path):
    job = tmp_path / "folds.yaml"
    train = finished_online("sdp").job.parent / "dev.sdp"
    small = "iterations: 1\nlearner: {hash_bits: 16}\npruner: {hash_bits: 16}\nworkers: 1\n"
    job.write_text(f"parser: sdp\ntrain: {train}\nfolds: 2\n{small}")
    score = re.search("cross-validated labelled F: (.*)", run(job, tmp_path / "run").stdout)
    assert score[0] in amrbatch("status", tmp_path / "run").stdout
    page = (tmp_path / "run" / "report.html").read_text()
    assert score[1] in page
    assert "not scored on a dev set" in page


@pytest.mark.parametrize("name", ["turbo", "joint"])
def test_the_service_gives_the_graphs_of_the_parser(finished_online, name):
    parser = load_parser(finished_online(name).folder)
    sentences = ["The boy wants to go.", "", "Paris is not small."]
    with in_thread(parser) as client:
        graphs = client.post("/parse", json={"sentences": sentences}).json()["graphs"]
    expected = [parser.parse(text).penman(str(place), text) for place, text in enumerate(sentences, 1)]
    assert [graph["penman"] for graph in graphs] == expected


def test_the_service_refuses_a_model_that_gives_no_amr(finished_online):
    result = amrbatch("serve", "--model", finished_online("sdp").folder, "--port=0")
    assert "gives no AMR; use 'amrbatch parse'" in one_line_error(result)
