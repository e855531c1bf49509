import csv
import json
import shutil
from statistics import fmean, stdev
from types import SimpleNamespace

import numpy as np
import pytest

from amrbatch.amr.bootstrap import bootstrap_interval, resampled_f1
from amrbatch.amr.smatch import Score
from amrbatch.job.keys.jobfile import read_job
from amrbatch.job.sweep.folders import RunFolders, dev_scores
from amrbatch.job.sweep.sweepfile import read_sweep
from tests.runs import JOBS, amrbatch, model_hash, one_line_error, run, stages, write_job

SWEEP = """\
job: small.yaml
set: {iterations: 2}
grid:
  algorithm: [exact, dagger]
seeds: [1, 2]
baseline: exact
"""


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    root = tmp_path_factory.mktemp("swept")
    job, out = write_job(root), root / "out"
    (root / "grid.yaml").write_text(SWEEP)
    result = amrbatch("sweep", root / "grid.yaml", "--out", out, "--jobs", 2)
    assert result.exit_code == 0, result.stderr
    rows = rows_of(out / "grid.csv")
    folders = [[out / "runs" / name for name in row["folders"].split()] for row in rows]
    return SimpleNamespace(root=root, job=job, out=out, rows=rows, folders=folders, stdout=result.stdout)


def test_the_table_has_the_mean_and_spread_of_its_runs(swept):
    scores = [[stages(folder)["score.dev"]["info"]["f1"] for folder in own] for own in swept.folders]
    assert [row["row"] for row in swept.rows] == ["exact", "dagger"]
    for row, own in zip(swept.rows, scores, strict=True):
        assert [float(row["dev"]), float(row["dev_sd"])] == pytest.approx([fmean(own), stdev(own)], abs=1e-6)
        assert float(row["dev_low"]) < float(row["dev"]) < float(row["dev_high"])
        assert "test" not in row
    assert float(swept.rows[1]["difference"]) == pytest.approx(fmean(scores[1]) - fmean(scores[0]), abs=1e-6)
    assert swept.stdout == (swept.out / "grid.md").read_text()
    assert (swept.out / "grid.html").read_text().count("data:image/png") == 2


def test_a_run_beside_others_gives_the_model_of_a_run_alone(swept, tmp_path):
    run(swept.job, tmp_path / "run", "--set", "algorithm=dagger", "--set", "seed=2", "--set", "iterations=2")
    assert model_hash(tmp_path / "run") == model_hash(swept.folders[1][1])


def test_later_runs_reuse_the_alignments_and_finished_ones_keep_no_cache(swept):
    folder = swept.folders[1][1]
    assert stages(folder)["align"]["info"]["reused"]
    assert not {"cache", "stages"} & {path.name for path in folder.iterdir()}


def test_another_sweep_does_not_repeat_a_run_and_may_show_test(swept):
    group = "{name: mine, set: {algorithm: dagger, iterations: 2, learner: {c: 1000}}}"
    (swept.root / "other.yaml").write_text(f"job: small.yaml\ngrid: {{way: [{group}]}}\ntest: true\n")
    result = amrbatch("sweep", swept.root / "other.yaml", "--out", swept.out)
    assert "1 of 1 runs are done already" in result.stderr
    (row,) = rows_of(swept.out / "other.csv")
    folder = swept.folders[1][0]
    assert float(row["test"]) == pytest.approx(stages(folder)["score.test"]["info"]["f1"], abs=1e-6)
    interval = [float(row["dev_low"]), float(row["dev_high"])]
    assert interval == pytest.approx(bootstrap_interval(dev_scores(folder)), abs=1e-6)


def test_a_failed_run_is_reported_and_the_next_one_is_done(swept):
    (swept.root / "broken.amr").write_text("# ::snt Go.\n(g / go-02\n")
    text = "job: small.yaml\nset: {iterations: 1, algorithm: exact}\ngrid: {train: [broken.amr, train.amr]}\n"
    (swept.root / "failing.yaml").write_text(text)
    result = amrbatch("sweep", swept.root / "failing.yaml", "--out", swept.out)
    assert "1 of the runs failed" in one_line_error(result, 1)
    rows = rows_of(swept.out / "failing.csv")
    assert [(row["runs"], row["failed"]) for row in rows] == [("0", "1"), ("1", "0")]
    assert "broken.amr:" in (swept.out / "failing.html").read_text()


def test_a_run_that_did_not_finish_is_taken_up_again(swept, tmp_path):
    out = shutil.copytree(swept.out, tmp_path / "out")
    folder = out / "runs" / swept.folders[0][0].name
    manifest = json.loads((folder / "manifest.json").read_text())
    (folder / "manifest.json").write_text(json.dumps(manifest | {"outcome": None}))
    result = amrbatch("sweep", swept.root / "grid.yaml", "--out", out)
    assert result.exit_code == 0, result.stderr
    assert "3 of 4 runs are done already" in result.stderr
    assert model_hash(folder) == model_hash(swept.folders[0][0])


def test_changed_data_gets_another_folder(tmp_path):
    job = read_job(write_job(tmp_path))
    before = RunFolders(tmp_path).of(job)
    assert RunFolders(tmp_path).of(job.model_copy(update={"workers": 7})) == before
    shutil.copy(job.test, job.dev)
    assert RunFolders(tmp_path).of(job) != before


def test_paired_resamples_cancel_what_the_sentences_share():
    worse = [Score(matches, 10, 10) for matches in range(9)]
    better = [Score(matches + 1, 10, 10) for matches in range(9)]
    assert np.ptp(resampled_f1([worse])) > 0.2
    assert resampled_f1([better]) - resampled_f1([worse]) == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("grid:\n  tau:\n    - 0.1\n    - -1", "bad.yaml:5: tau"),
        ("grid:\n  tua: [1]", "bad.yaml:3: unknown key 'tua'"),
        ("grid:\n  tau: 1", "bad.yaml:3: the axis 'tau' should be a list"),
        ("grid:\n  way: [{name: a, tau: 1}]", "bad.yaml:3: write a group like"),
        ("set:\n  learner:\n    c: 0", "bad.yaml:4: learner.c"),
        ("seeds: [1, 1]", "bad.yaml:2: a seed is given twice"),
        ("grid:\n  way: [{name: a, seeds: 1}]", "bad.yaml:3: seeds should be a list"),
        ("grid:\n  way: [{name: a, seeds: [x]}]", "bad.yaml:3: seed"),
        ("seed: 1", "bad.yaml:2: unknown key 'seed'"),
        ("grid: {algorithm: [exact]}\nbaseline: exat", "bad.yaml:3: no row is named 'exat'"),
    ],
)
def test_a_mistake_names_its_line_before_any_run_starts(tmp_path, text, message):
    (tmp_path / "bad.yaml").write_text(f"job: vdagger\n{text}\n")
    assert message in one_line_error(amrbatch("sweep", tmp_path / "bad.yaml", "--out", tmp_path / "out"))
    assert not (tmp_path / "out").exists()


def test_an_axis_of_the_grid_cannot_be_set_on_the_command_line(tmp_path):
    (tmp_path / "grid.yaml").write_text("job: vdagger\ngrid:\n  tau: [0.1, 1]\n")
    result = amrbatch("sweep", tmp_path / "grid.yaml", "--set=tau=2", "--out", tmp_path / "out")
    assert "command line: 'tau' is an axis of the grid" in one_line_error(result)


@pytest.mark.parametrize(
    ("name", "runs"),
    [
        ("table3", 60),
        ("figures2-3", 16),
        ("figure4", 15),
        ("table5", 9),
        ("table5-bio", 9),
        ("algorithms", 24),
    ],
)
def test_each_of_the_papers_sweeps_has_distinct_runs_with_its_features(name, runs):
    jobs = [job for row in read_sweep(JOBS / "paper" / f"{name}.yaml").rows for job in row.jobs]
    assert len(jobs) == len({json.dumps(job.settings()) for job in jobs}) == runs
    assert {(job.features, job.learner.margin) for job in jobs} == {(("paper",), 0)}


def test_a_group_may_have_seeds_of_its_own_unless_the_command_gives_them(tmp_path):
    path = tmp_path / "own.yaml"
    path.write_text("job: vdagger\nseeds: [1, 2]\ngrid:\n  way: [{name: a, seeds: [7]}, {name: b}]\n")
    assert [[job.seed for job in row.jobs] for row in read_sweep(path).rows] == [[7], [1, 2]]
    assert [[job.seed for job in row.jobs] for row in read_sweep(path, seeds=[5]).rows] == [[5], [5]]


def test_the_proxy_job_reads_only_the_proxy_files_of_a_release(tmp_path, monkeypatch):
    for count, split in enumerate(["test", "dev", "training"], 1):
        folder = tmp_path / "release" / "data" / "split" / split
        folder.mkdir(parents=True)
        graph = "# ::snt Boys sleep.\n(s / sleep-01 :ARG0 (b / boy))\n\n"
        for section in ("proxy", "bolt"):
            (folder / f"amr-release-1.0-{split}-{section}.txt").write_text(
                "# AMR release\n\n" + graph * count
            )
    monkeypatch.setenv("LDC2014T12", str(tmp_path / "release"))
    proxy = JOBS / "paper" / "proxy.yaml"
    assert read_job(proxy).settings() == read_job(JOBS / "paper" / "base.yaml", {"iterations": 20}).settings()
    run(proxy, tmp_path / "run", "--workers", 1, "--set", "iterations=1", "--set", "learner.hash_bits=12")
    read = stages(tmp_path / "run")
    assert [read[f"read.{split}"]["info"]["count"] for split in ("train", "dev", "test")] == [3, 2, 1]
