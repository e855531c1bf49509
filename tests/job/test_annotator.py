from itertools import product
from pathlib import Path

import pytest

from amrbatch.errors import InputError
from amrbatch.job.keys.jobfile import read_job
from amrbatch.job.running import run_job
from amrbatch.text.builtin import BuiltinAnnotator, read_annotator

JOB = Path(__file__).parents[2] / "jobs" / "annotator.yaml"
PLOTS = list(product(["Ann", "Bob", "Eve"], ["feed", "paint", "call", "lift"], ["cat", "hen", "pig", "cow"]))


def conllu(plots):
    lines = []
    for number, (name, verb, noun) in enumerate(plots):
        lines += ["# newpar"] * (number % 3 == 0)
        lines += [
            f"1\t{name}\t{name}\tPROPN\tNNP\t_\t2\tnsubj\t_\t_",
            f"2\t{verb}s\t{verb}\tVERB\tVBZ\t_\t0\troot\t_\t_",
            "3\tthe\tthe\tDET\tDT\t_\t4\tdet\t_\t_",
            f"4\t{noun}s\t{noun}\tNOUN\tNNS\t_\t2\tobj\t_\tSpaceAfter=No",
            "5\t.\t.\tPUNCT\t.\t_\t2\tpunct\t_\t_",
            "",
        ]
    return "\n".join(lines)


def tiny_job(folder, **changes):
    files = {"train": PLOTS[:32], "dev": PLOTS[32:40], "test": PLOTS[40:]}
    settings = {split: folder / f"{split}.conllu" for split in files} | {"names_file": folder / "names.iob2"}
    for split, plots in files.items():
        settings[split].write_text(conllu(plots))
    settings["names_file"].write_text("".join(f"1\t{n}\tB-PER\n2\t{v}s\tO\n\n" for n, v, _ in PLOTS))
    settings |= {"workers": 1, "iterations": 2, "learner.hash_bits": 14, "tagger.folds": 2, "guide.folds": 2}
    for part in ("splitter", "tagger", "names", "guide"):
        settings |= {f"{part}.iterations": 1, f"{part}.learner.hash_bits": 14}
    return read_job(JOB, settings | changes)


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    folder = tmp_path_factory.mktemp("annotator")
    return run_job(tiny_job(folder), folder / "run")


def test_a_tiny_grammar_is_learned_from_raw_text(outcome):
    assert {"dev LAS", "test LAS", "test sentences"} <= outcome.scores.keys()
    assert set(outcome.scores.values()) == {1.0}


def test_the_model_annotates_new_words(outcome):
    [sentence] = BuiltinAnnotator(read_annotator(outcome.model)).annotate(["Bob kicks the cans."])
    assert [(token.lemma, token.entity, token.deprel) for token in sentence.tokens[:4]] == [
        ("Bob", "B-PER", "nsubj"),
        ("kick", "O", "root"),
        ("the", "O", "det"),
        ("can", "O", "obj"),
    ]


def test_the_model_does_not_depend_on_workers_or_on_resuming(outcome, tmp_path):
    run_job(tiny_job(tmp_path, workers=2, iterations=1), tmp_path / "run")
    assert run_job(tiny_job(tmp_path), tmp_path / "run").model.read_bytes() == outcome.model.read_bytes()


def test_names_the_guide_and_the_test_set_are_optional(tmp_path):
    job = tiny_job(tmp_path, names=None, guide=None, test=None, algorithm="vdagger")
    outcome = run_job(job, tmp_path / "run")
    assert outcome.scores["dev LAS"] == 1
    assert set(read_annotator(outcome.model)["parts"]) == {"splitter", "tagger", "parser"}


@pytest.mark.parametrize("name", ["test.conllu", "names.iob2"])
def test_a_mistake_in_any_file_is_reported_before_training(tmp_path, name):
    job = tiny_job(tmp_path)
    (tmp_path / name).write_text("# a comment\nplain text\n")
    with pytest.raises(InputError, match=f"{name}:2: "):
        run_job(job, tmp_path / "run")
    assert not (tmp_path / "run" / "stages").exists()


def test_a_training_set_needs_a_dev_set():
    with pytest.raises(InputError, match="both train and dev"):
        read_job(JOB, {"train": "bank.conllu"})
