import html
import json
import re
import shutil
from statistics import median_low

import pytest
import yaml

from amrbatch.amr.corpus import read_corpus
from amrbatch.amr.smatch import score_pair
from amrbatch.job.report.charts import draw
from amrbatch.job.report.history import read_histories
from amrbatch.job.report.series import sections
from amrbatch.job.runner.lock import hold
from amrbatch.store.cache import Cache
from tests.runs import amrbatch, one_line_error, run


@pytest.fixture(autouse=True)
def _every_chart_is_drawn(monkeypatch):
    """Elsewhere in the tests, like charts share a drawing."""
    monkeypatch.setattr("amrbatch.job.report.page.draw", draw)


@pytest.fixture(scope="module")
def page(finished):
    return (finished.folder / "report.html").read_text()


def report(*folders):
    result = amrbatch("report", *folders, "-o", "-")
    assert result.exit_code == 0, result.stderr
    return result.stdout


def table(page, name):
    [body] = re.findall(rf'<table id="{name}">(.*?)</table>', page, re.DOTALL)
    rows = re.findall(r'<th scope="row">(.*?)</th>(.*?)</tr>', body, re.DOTALL)
    return {html.unescape(key): re.findall(r"<td[^>]*>([^<]*)", cells) for key, cells in rows}


def worst_ids(page):
    return re.findall(r'<span class="id">(.*?)</span>', page)


def change_manifest(folder, change):
    manifest = json.loads((folder / "manifest.json").read_text())
    change(manifest)
    (folder / "manifest.json").write_text(json.dumps(manifest))


def change_job(folder, **changes):
    job = yaml.safe_load((folder / "job.yaml").read_text())
    (folder / "job.yaml").write_text(yaml.safe_dump(job | changes))


def test_a_run_ends_with_a_report_of_the_scores_that_it_printed(finished, page):
    for split in ("dev", "test"):
        [score] = table(page, "scores")[f"{split} Smatch"]
        assert f"{split} Smatch: {score}" in finished.stdout
    assert table(page, "settings")["learner.hash_bits"] == ["16"]
    assert "model-labelled" not in page


def test_the_page_needs_nothing_outside_itself_and_repeats_no_id(page):
    ids = re.findall(r'\bid="([^"]*)"', page)
    assert len(ids) == len(set(ids))
    links = re.findall(r'(?:href="|src="|url\()([^")]*)', page)
    assert set(links) <= {"data:,", *(f"#{name}" for name in ids)}


def test_the_charts_plot_the_metrics_file(finished):
    rows = [json.loads(line) for line in (finished.folder / "metrics.jsonl").read_text().splitlines()]
    found = sections(read_histories([finished.folder]))
    charts = {chart.title: chart for section in found for chart in section.charts}
    expected = {
        "Dev Smatch by iteration": [row["dev"]["f1"] for row in rows],
        "Roll-outs per state": [row["roll_outs"] / row["instances"] for row in rows],
        "Dropped by the alpha-bound": [100 * row["alpha_dropped"] / row["window_instances"] for row in rows],
        "Peak memory": [row["memory_bytes"] / 1e6 for row in rows],
        "Cache size": [row["cache_bytes"] / 1e6 for row in rows],
    }
    for title, values in expected.items():
        assert charts[title].y.values[0] == pytest.approx(values)
    time = charts["Dev Smatch by time"].x
    unit = {"seconds of training": 1, "minutes of training": 60}[time.label]
    assert unit * time.values[0][-1] == pytest.approx(sum(sum(row["seconds"].values()) for row in rows))


def test_the_worst_parses_are_the_lowest_scoring_of_the_larger_half(finished, page):
    golds = read_corpus(finished.job.parent / "dev.amr").entries
    parses = read_corpus(finished.folder / "predictions" / "dev.amr").entries
    scores = {gold.id: score_pair(parse.graph, gold.graph) for parse, gold in zip(parses, golds, strict=True)}
    middle = median_low(score.gold for score in scores.values())
    lowest = sorted(score.f1 for score in scores.values() if score.gold >= middle and score.f1 < 1)[:5]
    assert [scores[name].f1 for name in worst_ids(page)] == lowest
    assert page.count('class="amr"') == page.count("<pre>") == 2 * len(lowest) > 0


def test_without_the_cache_the_same_parses_come_from_the_corpus(copied, page):
    shutil.rmtree(copied / "cache")
    assert worst_ids(report(copied)) == worst_ids(page)
    assert not (copied / "cache").exists()


def test_a_cache_that_this_process_has_open_does_not_stop_the_report(copied, page):
    with Cache(copied / "cache"):
        assert worst_ids(report(copied)) == worst_ids(page)


def test_a_changed_dev_set_is_never_shown_as_gold(finished, copied):
    shutil.rmtree(copied / "cache")
    change_job(copied, dev=str(finished.job.parent / "test.amr"))
    page = report(copied)
    assert not worst_ids(page)
    assert "gone or have changed" in page


def test_a_live_run_is_reported_so_far_and_left_as_it_is(copied):
    change_manifest(copied, lambda manifest: manifest.update(outcome=None))
    best = max(json.loads(line)["dev"]["f1"] for line in (copied / "metrics.jsonl").read_text().splitlines())
    with hold(copied):
        before = {path: path.stat().st_mtime_ns for path in copied.rglob("*")}
        page = report(copied)
        assert before == {path: path.stat().st_mtime_ns for path in copied.rglob("*")}
    assert table(page, "scores")["state"][0].startswith("running")
    assert table(page, "scores")["best dev Smatch so far"] == [f"{best:.4f}"]
    assert not worst_ids(page)


def test_a_run_that_has_only_just_begun_has_a_report(copied):
    change_manifest(copied, lambda manifest: manifest.update(outcome=None, stages={}))
    (copied / "job.yaml").unlink()
    (copied / "report.html").unlink()
    assert amrbatch("report", copied).stdout == f"report: {copied / 'report.html'}\n"
    assert "No iteration has finished" in (copied / "report.html").read_text()


def test_several_runs_overlay_and_show_what_differs(finished, copied, tmp_path, monkeypatch):
    change_job(copied, seed=7, name="other", scheduler="<b>x</b>")
    change_manifest(copied, lambda manifest: manifest["stages"]["collect.2"]["info"].update(set_aside=[0, 4]))
    monkeypatch.chdir(tmp_path)
    assert amrbatch("report", finished.folder, copied).exit_code == 0
    page = (tmp_path / "report.html").read_text()
    assert table(page, "differences") == {"seed": ["1", "7"], "scheduler": ["null", "&lt;b&gt;x&lt;/b&gt;"]}
    assert f"{tmp_path.name}/run</span>, collect.2: 1, 5</li>" in page
    training, _ = sections(read_histories([finished.folder, copied]))
    assert list(training.charts[0].y.values) == [0, 1]


def test_the_starter_corpus_is_marked_as_model_labelled(copied):
    change_job(copied, corpus="starter")
    assert "The starter corpus is model-labelled data" in report(copied)


def test_an_annotator_has_charts_for_each_part_and_no_smatch(copied):
    def annotate(manifest):
        stages = manifest["stages"]
        for number, part in enumerate(["tagger", "tagger-fold1", "parser"], 1):
            stages[f"iteration.{number}"]["info"].update(part=part, iteration=1)
        manifest["outcome"] = {"scores": {"dev LAS": 0.5}, "notes": []}

    change_manifest(copied, annotate)
    change_job(copied, parser="annotator")
    page = report(copied)
    assert re.findall("<h2>Training: (.*)</h2>", page) == ["tagger", "parser"]
    assert "Smatch" not in page


def test_a_report_that_fails_is_only_a_warning_to_the_run(finished, copied):
    (copied / "report.html").unlink()
    (copied / "report.html").mkdir()
    assert "warning: report.html was not written" in run(finished.job, copied).stderr


def test_a_folder_that_is_no_run_is_refused_in_one_line(tmp_path):
    assert "not a run folder" in one_line_error(amrbatch("report", tmp_path))
