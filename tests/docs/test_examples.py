"""Each page's blocks are run from top to bottom, in a folder of their own, as a reader would run them."""

import configparser
import doctest
import re
import shutil
import sys
from itertools import groupby
from pathlib import Path

import click
import penman
import pooch
import pytest
import yaml

from amrbatch import AmrbatchError
from amrbatch.job.keys.jobfile import read_job
from amrbatch.job.sweep.sweepfile import read_sweep
from tests.docs.pages import PAGES, ROOT, Block
from tests.docs.shell import Shell
from tests.docs.workspace import furnish

FILE_NAME = re.compile(r"# (\w+\.(?:py|yaml))\n")
FIGURE = re.compile(r"\d+(?:[.,:]\d+)*(?: ?[kMG]?B\b)?")
DATA_KEYS = {"corpus", "corpora", "train"}


class Reader:
    """It has a method for each language that a block may be in."""

    def __init__(self, shell):
        self._shell = shell
        self._names = {}

    def follow(self, block):
        if named := FILE_NAME.match(block.text):
            Path(named[1]).write_text(block.text)
        assert hasattr(self, block.language), f"no test is known for a block of {block.language}"
        getattr(self, block.language)(block.text)

    def sh(self, text):
        self._shell.script(text)

    def console(self, text):
        """Output that comes from the workspace's files or runs may differ in its figures, and in no more."""
        before, *exchanges = re.split(r"^\$ (.*)\n", text, flags=re.MULTILINE)
        assert not before
        for command, shown in zip(exchanges[::2], exchanges[1::2], strict=True):
            printed = self._shell.script(command, fails=shown.startswith("error: "))
            if shown:
                assert printed is not None, f"the output of this cannot be checked: {command}"
                view = outline if any(Path(word).exists() for word in command.split()) else str.strip
                assert_shows(view(shown), view(printed))

    def pycon(self, text):
        examples = doctest.DocTestParser().get_doctest(text, self._names, "the block", None, 0)
        report = []
        runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
        failed, tried = runner.run(examples, out=report.append, clear_globs=False)
        assert tried
        assert not failed, "".join(report)
        self._names = examples.globs

    def python(self, text):
        exec(text, self._names)

    def yaml(self, text):
        """A sweep, a job, or some keys of a job."""
        keys = yaml.safe_load(text)
        self._shell.provide(keys.get("members", []))
        file = Path("example.yaml")
        file.write_text(text)
        if "job" in keys:
            read_sweep(file)
        else:
            read_job(file, {} if DATA_KEYS & set(keys) else {"corpus": "starter"})

    def penman(self, text):
        assert penman.loads(text)

    def ini(self, text):
        """Settings for a systemd unit. The variables that they set must be read by a unit, or by amrbatch."""
        configparser.ConfigParser().read_string(f"[top]\n{text}")
        units = " ".join(path.read_text() for path in ROOT.glob("ops/*.service"))
        assert [name for name in re.findall(r"\b([A-Z_]+)=", text) if name not in units] == []


def outline(text):
    """Without figures, widths, and rows that are then the same as the one before."""
    lines = (" ".join(FIGURE.sub("N", line).split()) for line in text.strip().splitlines())
    return "\n".join(line for line, _ in groupby(lines))


def assert_shows(shown, printed):
    """`...` stands for anything."""
    matches = doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS)
    assert matches, f"the page shows:\n{shown}\n\nbut the command prints:\n{printed}"


@pytest.fixture(scope="module")
def furnished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("furnished")
    furnish(folder)
    return folder


@pytest.fixture(scope="module")
def trained():
    return {}


@pytest.fixture
def reader(furnished, trained, tmp_path, monkeypatch):
    folder = shutil.copytree(furnished, tmp_path / "reader")
    monkeypatch.chdir(folder)
    monkeypatch.syspath_prepend(folder)
    monkeypatch.delenv("AMRBATCH_DATA", raising=False)
    monkeypatch.setattr(pooch, "retrieve", lambda url, *_, **__: pytest.fail(f"this would download {url}"))
    # A run's own report would take longer than its training. `amrbatch report` still makes one.
    monkeypatch.setattr("amrbatch.job.running.report_or_warn", lambda _folder: None)
    with Shell(trained) as shell:
        yield Reader(shell)
    for script in folder.glob("*.py"):
        sys.modules.pop(script.stem, None)


@pytest.mark.parametrize("page", [page for page in PAGES if page.blocks()], ids=lambda page: page.name)
def test_the_examples_work(page, reader):
    for block in page.blocks():
        try:
            reader.follow(block)
        except Exception as error:
            error.add_note(f"in the block at {page.name}:{block.line}")
            raise


def test_a_wrong_example_is_noticed(reader):
    wrong = [
        ("sh", "amrbatch score gold.amr nowhere.amr", "nowhere.amr"),
        ("sh", "amrbatch run paper/base --quickly", "No such option"),
        ("sh", "amrbatch run paper/base --set speed=1", "unknown key"),
        ("sh", "frobnicate", "no rule"),
        ("sh", "make nothing", "make nothing"),
        ("console", "$ echo yes\nno\n", "yes"),
        ("console", "$ amrbatch score gold.amr gold.amr\nAccuracy 0.5\n...\n", "Accuracy"),
        ("pycon", ">>> 1 + 1\n3\n", "Expected"),
        ("yaml", "algorithm: guess\n", "guess"),
        ("ruby", "puts 1\n", "no test"),
    ]
    for language, text, said in wrong:
        with pytest.raises((AssertionError, AmrbatchError, click.UsageError), match=said):
            reader.follow(Block(language, text, 1))
