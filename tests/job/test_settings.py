"""What the settings of imitation learning do to a run of the small job."""

import re

import numpy as np
import pytest

from amrbatch.amr.notation import to_penman
from amrbatch.amr.splits import read_named
from amrbatch.job.keys.jobfile import read_job
from amrbatch.learn.mixture import unpack_classifiers
from amrbatch.store.models import read_model
from tests.runs import JOBS, amrbatch, model_hash, one_line_error, run, stages, write_job


def sets(*settings):
    return [part for setting in settings for part in ("--set", setting)]


def classifiers(folder):
    return unpack_classifiers(read_model(folder)["decoder"]["weights"])


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    """The small job with a quarter of its training sentences, and no test set."""
    job = write_job(tmp_path_factory.mktemp("tiny"))
    job.write_text(job.read_text().replace("test: test.amr\n", ""))
    train = job.with_name("train.amr")
    train.write_text("\n\n".join(train.read_text().split("\n\n")[::4]) + "\n")
    return job


@pytest.mark.parametrize("name", ["searn", "lols", "scb-lols", "smile", "aggrevate"])
def test_each_algorithm_has_a_job_file(name):
    assert read_job(JOBS / f"{name}.yaml").algorithm == name


def test_a_searn_mixture_is_saved_parses_and_resumes_to_the_same_bytes(tiny, tmp_path):
    searn = sets("algorithm=searn", "focused_costing=null", "curriculum.start=1", "curriculum.increase=8")
    searn += sets("reentrancy=false")  # so that the model scores as its iteration did
    result = run(tiny, tmp_path / "whole", *searn)
    run(tiny, tmp_path / "parts", *searn, *sets("iterations=2"))
    run(tiny, tmp_path / "parts", *searn, "--workers", 2)
    assert model_hash(tmp_path / "parts") == model_hash(tmp_path / "whole")

    best = int(re.search(r"best iteration on dev: (\d)", result.stdout)[1])
    weights = 0.7 ** np.arange(best)[::-1]
    assert classifiers(tmp_path / "whole").shares == pytest.approx(weights / weights.sum())
    in_training = stages(tmp_path / "whole")[f"iteration.{best}"]["info"]["dev"]["f1"]
    assert f"dev Smatch: {in_training:.4f}" in result.stdout
    assert "boy" in amrbatch("parse", "--model", tmp_path / "whole", stdin="The boy slept.\n").stdout
    for command in (["status"], ["report"], ["cache", "stats"], ["cache", "show"], ["cache", "verify"]):
        assert amrbatch(*command, tmp_path / "whole").exit_code == 0


def test_a_curriculum_lets_in_more_sentences_in_each_iteration(tiny, tmp_path):
    keys = sets("algorithm=dagger", "decay=0", "curriculum={start: 6, increase: 500}")
    run(tiny, tmp_path, *keys)
    first, second, third = (stages(tmp_path)[f"iteration.{n}"]["info"]["instances"] for n in (1, 2, 3))
    assert 0 < first < second == third


def test_patience_stops_a_run_that_no_longer_improves(tiny, tmp_path):
    keys = sets("algorithm=exact", "learner.warm_start=false", "curriculum.start=1", "iterations=9")
    result = run(tiny, tmp_path, *keys, *sets("patience=2"))
    assert "best iteration on dev: 1" in result.stdout
    assert [name for name in stages(tmp_path) if name.startswith("iteration.")][-1] == "iteration.3"


def test_start_from_goes_on_from_the_models_weights_and_lexicon(finished, tmp_path):
    job = write_job(tmp_path, f"start_from: {finished.folder}\n")
    entries = read_named("starter")["train"].entries[1::21]
    other = [to_penman(entry.graph, {"id": entry.id, "snt": entry.sentence}) for entry in entries]
    (tmp_path / "train.amr").write_text("\n\n".join(other) + "\n")
    # This curriculum lets no sentence in, so the weights must come out as they went in.
    run(job, tmp_path / "idle", *sets("iterations=1", "curriculum.start=1"))
    assert np.array_equal(classifiers(tmp_path / "idle").table, classifiers(finished.folder).table)
    run(job, tmp_path / "on", *sets("iterations=1"))
    assert not np.array_equal(classifiers(tmp_path / "on").table, classifiers(finished.folder).table)

    old, new = (read_model(folder)["decoder"]["lexicon"] for folder in (finished.folder, tmp_path / "on"))
    assert len(new["labels"]) > len(old["labels"])
    for kind in ("labels", "roles"):
        assert new[kind][: len(old[kind])] == old[kind]
    for key, lists in old["entries"].items():
        assert [now[: len(was)] for was, now in zip(lists, new["entries"][key], strict=True)] == lists


def test_a_model_that_cannot_be_started_from_is_refused(finished, tmp_path):
    def refusal(model, *more):
        keys = sets(f"start_from={model}", *more)
        return one_line_error(amrbatch("run", finished.job, "--out", tmp_path / "run", "--fresh", *keys))

    assert "set learner.hash_bits to 16" in refusal(finished.folder, "learner.hash_bits=17")
    assert "'parser: transition'" in refusal(JOBS.parent / "amrbatch" / "data" / "annotator.amrb")
    assert "nowhere" in refusal(tmp_path / "nowhere")


def test_keep_leaves_the_largest_weights_in_the_model(finished, tmp_path):
    run(finished.job, tmp_path / "small", *sets("keep=500"))
    whole, kept = classifiers(finished.folder).table, classifiers(tmp_path / "small").table
    assert 0 < np.count_nonzero(kept) <= 500
    assert np.abs(whole[kept != 0]).min() >= np.abs(whole[kept == 0]).max()


def test_a_higher_alpha_drops_fewer_instances(tiny, tmp_path):
    dropped = []
    for alpha in (2, 10**12):
        out = tmp_path / str(alpha)
        run(tiny, out, *sets("algorithm=exact", "iterations=1", f"alpha={alpha}"))
        dropped.append(stages(out)["iteration.1"]["info"]["alpha_dropped"])
    assert dropped[0] > dropped[1] == 0
