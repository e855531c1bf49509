import json
import shutil
from types import SimpleNamespace

import pytest
import yaml

from amrbatch.amr.ensemble.voting import vote
from amrbatch.job.keys.jobfile import read_job
from amrbatch.job.loading import load_parser
from amrbatch.store.models import read_model, write_model
from amrbatch.text.builtin import SHIPPED as ANNOTATOR
from tests.runs import JOBS, amrbatch, await_stage, model_hash, one_line_error, run, stages, started

SENTENCES = ["The boy wants to go, and the girl sleeps.", "Mary did not see three cats in New York.", "..."]


def write_ensemble(folder, data, members, **keys):
    keys |= {"parser": "ensemble", "members": [*map(str, members)], "workers": 1}
    keys |= {split: str(data / f"{split}.amr") for split in ("train", "dev")}
    (folder / "all.yaml").write_text(yaml.safe_dump(keys))
    return folder / "all.yaml"


@pytest.fixture(scope="module")
def ensemble(tmp_path_factory, finished, finished_online):
    """Of a run folder, a model file, and a job that it trains."""
    root = tmp_path_factory.mktemp("ensemble")
    members = [finished_online("turbo").folder, finished_online("joint").folder / "model.amrb", finished.job]
    job = write_ensemble(root, finished.job.parent, members, iterations=2, seed=7)
    stdout = run(job, root / "run").stdout
    return SimpleNamespace(job=job, folder=root / "run", members=members, stdout=stdout)


def test_the_model_gives_the_vote_of_its_members_and_needs_no_other_file(ensemble, tmp_path):
    members = [*ensemble.members[:2], ensemble.folder / "members" / "small"]
    apart = [load_parser(member).parse_batch(SENTENCES) for member in members]
    model = shutil.copy(ensemble.folder / "model.amrb", tmp_path)
    result = amrbatch("parse", "--model", model, stdin="\n".join(SENTENCES))
    merged = [vote(parses) for parses in zip(*apart, strict=True)]
    assert result.stdout == "".join(
        parse.penman(str(index + 1), SENTENCES[index]) + "\n\n" for index, parse in enumerate(merged)
    )
    assert all(
        set(member) == {"parser", "settings", "decoder"}
        for member in read_model(ensemble.folder)["decoder"]["members"]
    )


def test_a_member_is_trained_with_the_keys_of_the_ensemble(ensemble):
    own = yaml.safe_load((ensemble.folder / "members" / "small" / "job.yaml").read_text())
    assert (own["seed"], own["iterations"], own["test"], own["window"]) == (7, 2, None, 1)
    assert "small's dev Smatch: 0." in ensemble.stdout


def test_status_and_report_show_the_run(ensemble, tmp_path):
    status = json.loads(amrbatch("status", ensemble.folder, "--json").stdout)
    assert (status["state"], status["parser"]) == ("finished", "ensemble")
    score = f"{status['outcome']['scores']['dev Smatch']:.4f}"
    assert f"\ndev Smatch: {score}" in amrbatch("status", ensemble.folder).stdout
    assert amrbatch("report", ensemble.folder, "-o", tmp_path / "r.html").exit_code == 0
    assert score in (tmp_path / "r.html").read_text()


def test_a_run_that_is_killed_in_a_member_resumes_to_the_same_bytes(ensemble, tmp_path):
    folder, member = tmp_path / "run", tmp_path / "run" / "members" / "small"
    with started(ensemble.job, folder, until="begin.small") as process:
        await_stage(process, member, "collect.1")
    collected = stages(member)["collect.1"]
    assert "stopped" in amrbatch("status", folder).stdout
    assert f"resuming {member}" in run(folder / "job.yaml", folder).stderr
    assert stages(member)["collect.1"]["seconds"] == collected["seconds"]
    assert model_hash(folder) == model_hash(ensemble.folder)


def test_a_lost_member_is_made_again_and_a_changed_one_needs_fresh(ensemble, tmp_path):
    folder = shutil.copytree(ensemble.folder, tmp_path / "run")
    for model in folder.rglob("model.amrb"):
        model.unlink()
    run(ensemble.job, folder)
    assert model_hash(folder) == model_hash(ensemble.folder)
    shorter = ("--set", "iterations=1")
    assert "iterations: was 2, is now 1" in one_line_error(
        amrbatch("run", ensemble.job, "--out", folder, *shorter)
    )
    run(ensemble.job, folder, *shorter, "--fresh")
    assert read_model(folder)["decoder"]["members"][2]["settings"]["iterations"] == 1


def test_members_that_cannot_be_merged_are_refused_before_any_is_trained(ensemble, finished, tmp_path):
    def refusal(member):
        job = write_ensemble(tmp_path, finished.job.parent, [finished.job, finished.folder, member])
        line = one_line_error(amrbatch("run", job, "--out", tmp_path / "run"))
        assert not (tmp_path / "run" / "members").exists()
        return line

    content = read_model(finished.folder)
    content["annotator"]["lexicon"].popitem()
    write_model(tmp_path / "other.amrb", content)
    assert "other.amrb: this member's annotator is not that of" in refusal("other.amrb")
    assert "'parser: annotator' cannot be a member" in refusal(ANNOTATOR)
    assert "'parser: ensemble' cannot be a member" in refusal(ensemble.folder)
    assert "all.yaml:6: 'parser: ensemble' cannot be a member" in refusal("all.yaml")
    assert "all.yaml:5: members.2: there is no" in refusal("nothing.yaml")


@pytest.mark.parametrize("members", ["", "members: turbo", "members: [turbo, joint]"])
def test_a_vote_needs_three_members(tmp_path, members):
    (tmp_path / "all.yaml").write_text(f"parser: ensemble\ncorpus: starter\n{members}")
    assert "members: list 3 to 25" in one_line_error(amrbatch("run", tmp_path / "all.yaml"))


def test_the_bundled_job_has_each_parser_and_a_repeated_job_gets_the_next_seed():
    members = read_job(JOBS / "ensemble.yaml").read_members()
    assert [member.job.parser for member in members] == ["turbo", "joint", "transition"]
    members = read_job(
        JOBS / "ensemble.yaml", {"members": ["turbo", "joint", "turbo"], "seed": 4}
    ).read_members()
    assert [(name, job.seed) for name, _, job in members] == [("turbo", 4), ("joint", 4), ("turbo-2", 5)]


def test_damaged_members_are_refused(ensemble, tmp_path):
    content = read_model(ensemble.folder)
    turbo, *_ = content["decoder"]["members"]
    nested = {"parser": "ensemble", "decoder": {"members": []}}
    wrong = [None, "a", [], {}, nested, *({**turbo, "parser": name} for name in ("joint", "sdp", [], "a\nb"))]
    for members in [None, "abc", [], [{}] * 26, *([member] for member in wrong)]:
        write_model(tmp_path / "m.amrb", {**content, "decoder": {"members": members}})
        line = one_line_error(amrbatch("parse", "--model", tmp_path / "m.amrb", stdin="Go."))
        assert "m.amrb: this model cannot be used" in line
