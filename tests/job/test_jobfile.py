from pathlib import Path

import pytest

from amrbatch.errors import InputError
from amrbatch.job.keys.jobfile import parse_settings, read_job
from tests.runs import JOBS, amrbatch, one_line_error


def read(tmp_path, text, *settings):
    path = tmp_path / "jobs" / "mine.yaml"
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_job(path, parse_settings(settings))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "corpus: starter\niteratoins: 3",
            r"mine.yaml:2: unknown key 'iteratoins'; did you mean 'iterations'\?",
        ),
        ("corpus: starter\nlearner:\n  epoch: 3", r":3: unknown key 'learner.epoch'; .* 'learner.epochs'\?"),
        ("corpus: starter\nepochs: 3", r":2: unknown key 'epochs'; did you mean 'learner.epochs'\?"),
        ("corpsu: starter", r":1: unknown key 'corpsu'; did you mean 'corpus'\?"),
        ("corpus: starter\n\niterations: 0", r":3: iterations should be greater than or equal to 1, not 0"),
        ("corpus: starter\nalgorithm: dager", r":2: algorithm should be .*'dagger'.*, not 'dager'"),
        ("corpus: starter\nlearner: arow", r":2: learner should be a group of keys"),
        ("corpus: starter\nfeatures: [papre]", r":2: features: .*the named sets are paper"),
        ("parser: neural", r":1: unknown parser 'neural'; choose from transition"),
        ("seed: 1\nseed: 2", r":2: 'seed' is also set on line 1"),
        ("learner:\n\tc: 1", r":2: this is not valid YAML: indent with spaces"),
        ("a: !!python/object:os.system x", r":1: this is not valid YAML"),
        ("just some words", r"mine.yaml: a job file holds lines of 'key: value'"),
        (
            "train: $NOT_SET_ANYWHERE/a\ndev: b",
            r":1: train: the environment variable NOT_SET_ANYWHERE is not",
        ),
        ("train: a.amr", r"mine.yaml: name a corpus .* or both train and dev"),
    ],
)
def test_a_mistake_gets_its_line_and_its_cure(tmp_path, text, message):
    with pytest.raises(InputError, match=message) as raised:
        read(tmp_path, text)
    assert "\n" not in str(raised.value)


def test_a_mistake_on_the_command_line_is_not_blamed_on_the_file(tmp_path):
    with pytest.raises(InputError, match=r"^command line: unknown key 'sed'; did you mean 'seed'"):
        read(tmp_path, "corpus: starter", "sed=3")
    with pytest.raises(InputError, match="KEY=VALUE"):
        read(tmp_path, "corpus: starter", "seed")


def test_an_override_replaces_one_key_of_a_group(tmp_path):
    job = read(tmp_path, "corpus: starter\nlearner: {c: 10, epochs: 2}", "learner.epochs=7", "alpha=null")
    assert (job.name, job.learner.c, job.learner.epochs, job.alpha) == ("mine", 10, 7, None)


def test_paths_are_relative_to_the_job_file_or_on_the_command_line_to_the_working_folder(
    tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    job = read(tmp_path, "train: a.amr\ndev: b.amr", "dev=c.amr")
    assert (job.train, job.dev) == (tmp_path / "jobs" / "a.amr", tmp_path / "c.amr")


def test_data_on_the_command_line_replaces_all_of_the_files(tmp_path):
    assert read(tmp_path, "corpus: starter", "train=a", "dev=b").corpus is None
    assert read(tmp_path, "train: a\ndev: b\ntest: c", "corpus=bio").test is None


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_job_file_from_windows_is_the_same_job(tmp_path, encoding):
    text = "corpus: starter\nseed: 4\n"
    assert read(tmp_path, text.replace("\n", "\r\n").encode(encoding)) == read(tmp_path, text)


def test_a_missing_job_file_is_one_line(tmp_path):
    assert "none.yaml" in one_line_error(amrbatch("run", tmp_path / "none.yaml"))


@pytest.mark.parametrize("name", ["vdagger", "vdagger.yaml", "jobs/vdagger.yaml"])
def test_a_bundled_job_is_found_by_name_from_any_folder(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    assert read_job(Path(name)) == read_job(JOBS / "vdagger.yaml")


def test_the_users_own_file_comes_before_a_bundled_job_and_a_near_name_is_suggested(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("exact.yaml").write_text("corpus: bio")
    assert read_job(Path("exact.yaml")).corpus == "bio"
    with pytest.raises(InputError, match="did you mean 'vdagger'"):
        read_job(Path("vdager"))


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LAUGHS, "more than 100,000 values"),
        ("a: &a [*a]", "more than 100,000 values"),
        ("# padding\n" * 110_000, "at most 1,000,000 characters"),
        ("a: " + "[" * 5000 + "]" * 5000, "nested too deeply"),
    ],
    ids=["aliases", "a loop", "size", "depth"],
)
def test_yaml_past_the_limits_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
