"""All that the product offers is in the manual, and the manual offers nothing else."""

import re
from typing import Literal, get_args, get_origin

import click
import pytest
import yaml

import amrbatch
from amrbatch.data.catalogue import CORPORA
from amrbatch.job.parsers import DEFAULT_PARSER, PARSERS
from amrbatch.job.sweep.sweepfile import _KINDS as SWEEP_KEYS
from tests.docs.pages import PAGES, ROOT, code_in, page
from tests.docs.product import (
    all_job_keys,
    commands,
    flags_of,
    job_keys,
    kinds_in,
    options_of,
    split_command,
)

KEYS = page("docs/job-keys.md")
ANNOTATOR_PARTS = re.compile(r"^(?:tagger|guide|splitter|names)\.(?!folds)")
PAGE_OF_COMMAND = {
    "run": "training",
    "status": "inspection",
    "cache": "inspection",
    "report": "inspection",
    "sweep": "sweeps",
    "parse": "parsing",
    "score": "scoring",
    "annotate": "annotator",
    "align": "alignment",
    "serve": "serving",
    "data": "corpora",
}
FLAG = re.compile(r"(?<![\w-])--?[a-zA-Z][\w.-]*")
FOREIGN_FLAGS = {"--build-arg", "--signal", "-q", "-of"}
FOREIGN_SECTIONS = ["The paper's command lines"]


def code_of(each):
    return " ".join([*each.spans(), *(block.text for block in each.blocks())])


@pytest.mark.parametrize("parser", PARSERS)
def test_every_job_key_has_a_row(parser):
    """A group needs no row of its own, and the annotator's parts repeat the keys at the top of its job."""
    keys = set(job_keys(parser))
    if parser == "annotator":
        keys = {ANNOTATOR_PARTS.sub("", key) for key in keys}
    rows = KEYS.names("Key")
    assert keys - rows - {row.partition(".")[0] for row in rows} == set()


def test_every_row_is_a_job_key():
    assert KEYS.names("Key") - all_job_keys() == set()


def test_every_choice_of_a_job_key_is_named():
    kinds = [
        kind
        for name in PARSERS
        for field, _ in job_keys(name).values()
        for kind in kinds_in(field.annotation)
    ]
    choices = {choice for kind in kinds if get_origin(kind) is Literal for choice in get_args(kind)}
    named = set(re.findall(r"[\w-]+", code_of(KEYS) + " " + code_of(page("docs/semantic-dependencies.md"))))
    assert {*PARSERS, *choices} - {True} - named == set()


def test_the_defaults_are_the_schemas():
    """Those that are given as values. A row with no Parser column must be right for some parser."""
    wrong, checked = [], 0
    for row in KEYS.rows("Key"):
        keys, cells = code_in(row["Key"]), re.findall(r"`[^`]+`|[^,` ][^,]*", row["Default"])
        parsers = code_in(row.get("Parser", "")) or PARSERS
        for key, cell in zip(keys, cells, strict=False):
            if re.fullmatch(r"`.*`|[\d.]+", cell) and key != "parser":
                said = yaml.safe_load(cell.strip("`"))
                said = tuple(said) if isinstance(said, list) else said
                agree = [said == job_keys(name)[key][1] for name in parsers if key in job_keys(name)]
                wrong += [] if (all(agree) if parsers is not PARSERS else any(agree)) else [key]
                checked += 1
    assert checked > 50
    assert KEYS.rows("Key")[0]["Default"] == f"`{DEFAULT_PARSER}`"
    assert wrong == []


def test_settings_in_running_text_have_real_keys():
    spans = [span for each in PAGES for span in each.spans()]
    keys = {found[1] for span in spans if (found := re.match(r"([a-z_][a-z_.]*): ", span))}
    keys |= {key for span in spans for key in re.findall(r"--set \"?([a-z_.]+)=", span)}
    assert keys - all_job_keys() - set(SWEEP_KEYS) - {"error"} == set()


def test_the_keys_of_a_sweep_are_those_of_its_table():
    assert page("docs/sweeps.md").names("Key") == set(SWEEP_KEYS)


@pytest.mark.parametrize("words", commands(), ids=lambda words: " ".join(["amrbatch", *words]))
def test_a_command_and_its_flags_and_their_choices_are_on_its_page(words):
    code = code_of(page(f"docs/{PAGE_OF_COMMAND[words[0]] if words else 'operations'}.md"))
    assert " ".join(["amrbatch", *words]) in code
    assert flags_of(words) - set(FLAG.findall(code)) == set()
    kinds = [option.type for option in options_of(words) if isinstance(option.type, click.Choice)]
    assert {choice for kind in kinds for choice in kind.choices} - set(re.findall(r"[\w-]+", code)) == set()


@pytest.mark.parametrize("each", PAGES, ids=lambda each: each.name)
def test_commands_and_flags_in_running_text_exist(each):
    scripts = " ".join(path.read_text(encoding="utf-8") for path in ROOT.glob("ops/**/*.py"))
    known = {flag for words in commands() for flag in flags_of(words)} | FOREIGN_FLAGS | {"--help"}
    known |= set(re.findall(r'"(--[\w-]+)"', scripts)) if "ops" in code_of(each) else set()
    for span in each.spans(but_under=FOREIGN_SECTIONS):
        if span.startswith("amrbatch "):
            words, rest = split_command(span.split()[1:])
            is_group = isinstance(commands()[words], click.Group)
            assert not (is_group and rest and rest[0].islower() and rest[0][0] != "-"), span
            assert set(FLAG.findall(span)) <= flags_of(words) | {"--help"}, span
        elif span.startswith("-"):
            assert set(FLAG.findall(span)) <= known, span


def test_the_routes_and_metrics_are_those_of_the_server():
    pytest.importorskip("fastapi")
    from amrbatch.serve.app import create_app
    from amrbatch.serve.metrics import Metrics
    from amrbatch.serve.settings import Limits

    serving = page("docs/serving.md")
    routes = create_app(None, Limits(), None).routes
    served = {f"{method} {route.path}" for route in routes for method in route.methods - {"HEAD"}}
    assert serving.names("Route") == served
    families = Metrics(lambda: 0).registry.collect()
    metrics = {each.name + "_total" * (each.type == "counter") for each in families}
    assert serving.names("Metric") - {"process_*"} == {
        name for name in metrics if name.startswith("amrbatch")
    }


def test_the_public_names_are_those_of_the_table():
    assert {name.partition("(")[0] for name in page("docs/api.md").names("Name")} == set(amrbatch.__all__)


def test_the_methods_of_a_task_are_those_of_the_table():
    documented = {name.partition("(")[0] for name in page("docs/custom-tasks.md").names("Method")}
    assert documented | {"load"} == {name for name in vars(amrbatch.Task) if not name.startswith("_")}


def test_the_named_corpora_are_those_of_the_table():
    assert page("docs/corpora.md").names("Name") == set(CORPORA)


def test_the_environment_variables_are_those_of_the_table():
    files = [ROOT / "setup.py", *ROOT.glob("amrbatch/**/*.py"), *ROOT.glob("amrbatch/**/*.h")]
    source = " ".join(path.read_text(encoding="utf-8") for path in files)
    read = set(re.findall(r'(?:environ\.get\(|environ\[|getenv\(|_VARIABLE = )"(\w+)"', source))
    by_others = {"XDG_CACHE_HOME"}  # platformdirs reads it
    rows = page("docs/operations.md").names("Variable")
    assert rows == read - {"PYTHONPATH"} | by_others  # which is only handed on to workers
    assert {name for each in PAGES for name in re.findall(r"AMRBATCH_\w+", each.text)} <= rows
