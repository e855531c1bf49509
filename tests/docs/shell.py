"""Carries out the manual's command lines. `RULES` says how, and a line that has no rule is an error."""

import json
import re
import shlex
import shutil
import subprocess
import tomllib
from contextlib import ExitStack
from pathlib import Path
from string import Template

import click
import pytest
import yaml

from amrbatch.job.keys.jobfile import parse_settings, read_job
from amrbatch.job.sweep.sweepfile import read_sweep
from tests.docs.pages import ROOT
from tests.docs.product import commands, split_command
from tests.docs.workspace import shrink_members, shrinking
from tests.runs import amrbatch

# The first rule whose pattern begins the command applies. Each names a method of `Shell`.
RULES = [
    # These need licensed or downloaded data, Stanza's models, a scheduler, or a run of minutes.
    (r"amrbatch .*(\$AMRBATCH_DATA|paper/|stanza|scheduler=)|amrbatch data fetch", "check_amrbatch"),
    (r"amrbatch run\b", "train"),
    (r"amrbatch sweep\b", "sweep"),
    (r"amrbatch serve\b", "serve"),
    (r"amrbatch\b", "run_amrbatch"),
    (r"curl http://127\.0\.0\.1:8000/", "ask_server"),
    (r"echo |\(umask 077; openssl rand ", "run_in_bash"),
    # The rest cannot be run in a test: they install, take minutes, or need root, Slurm or Docker.
    (r"dask ", "check_dask"),
    (r"(\S*/)?pip install ", "check_extras"),
    (r"make\b", "check_targets"),
    (r"(\S*/)?python (-m ops|ops/)", "check_script"),
    (r"python -c ", "check_python"),
    (r"sbatch .*ops/slurm-run\.sh ", "check_sbatch"),
    (r"docker run .* amrbatch ", "check_container"),
    (r"(docker build|cp|install|\S*python -m pytest) ", "check_paths"),
    (r"(systemctl|journalctl) ", "check_unit"),
    (r"(python3? -m (venv|vowpalwabbit)|useradd|\. venv/bin/activate)\b", "check_paths"),
]
_ASSIGNMENT = re.compile(r'(\w+)=("[^"]*"|\S*)\s*')
_COMMENT = re.compile(r"(^|\s+)#\s.*")


class Shell(ExitStack):
    """It works in the current folder. `trained` has a finished run of each job, from any page."""

    def __init__(self, trained):
        super().__init__()
        self._trained = trained
        self._variables = {}
        self._port = None
        self._input = None
        self._fails = False

    def script(self, text, *, fails=False):
        """Returns the standard output, or the error if it `fails`, or None if a command was only checked."""
        self._fails = fails
        subprocess.run(["bash", "-n"], input=text, text=True, check=True)
        lines = [_COMMENT.sub("", line).strip() for line in text.replace("\\\n", " ").splitlines()]
        outputs = [self._pipeline(part) for line in lines if line for part in line.split(" && ")]
        return None if None in outputs else "".join(outputs)

    def _pipeline(self, text):
        self._input = ""
        for command in text.removesuffix(" &").split(" | "):
            while assignment := _ASSIGNMENT.match(command):
                self._variables[assignment[1]] = assignment[2].strip('"')
                command = command[assignment.end() :]
            if command:
                rule = next((name for pattern, name in RULES if re.match(pattern, command)), None)
                assert rule, f"no rule of tests/docs/shell.py says how to test: {command}"
                self._input = getattr(self, rule)(Template(command).safe_substitute(self._variables))
        return self._input

    def provide(self, words):
        """Make each `runs/JOB` that an example reads, and that its page has not made."""
        for word in words:
            if (found := re.fullmatch(r"runs/([\w-]+)", word)) and not Path(word).exists():
                self.train(f"amrbatch run jobs/{found[1]}.yaml")

    # Commands that are run.

    def run_amrbatch(self, command):
        arguments = shlex.split(command)[1:]
        self.provide(arguments)
        return self._invoke(arguments, self._input)

    def _invoke(self, arguments, stdin=None):
        result = amrbatch(*arguments, stdin=stdin)
        assert result.exit_code == (2 if self._fails else 0), (
            f"amrbatch {shlex.join(arguments)}\n{result.stderr}"
        )
        return result.stderr if self._fails else result.stdout

    def train(self, command):
        """The job is read as it is given, and run in small. A job that was run before is only resumed."""
        arguments = shlex.split(command)[1:]
        options = _check(arguments)
        if "--corpus" in arguments:
            place = arguments.index("--corpus")
            del arguments[place : place + 2]
        shrink_members(options["job_file"])
        small = shrinking(options["job_file"], _overrides(options))
        arguments += [f"--set={key}={json.dumps(value)}" for key, value in small.items()]
        job = (options["job_file"], options["settings"])
        folder = options["out"] or Path("runs", options["job_file"].stem)
        if job in self._trained and not folder.exists():
            shutil.copytree(self._trained[job], folder)
        printed = self._invoke(arguments)
        self._trained.setdefault(job, folder.resolve())
        return printed

    def sweep(self, command):
        """All its runs are checked, and only the first is run, since each starts a new interpreter."""
        arguments = shlex.split(command)[1:]
        file = _check(arguments)["sweep_file"]
        keys = yaml.safe_load(file.read_text())
        keys["grid"] = {axis: values[:1] for axis, values in keys["grid"].items()}
        file.write_text(yaml.safe_dump(keys, sort_keys=False))
        small = ["train=train.amr", "dev=dev.amr", "iterations=1", "learner.hash_bits=16", "aligner=rules"]
        return self._invoke([*arguments, "--seed=1", *(f"--set={setting}" for setting in small)])

    def serve(self, command):
        """On a free port of the loopback address, whichever the command names."""
        pytest.importorskip("fastapi")
        from tests.serve.servers import in_process

        arguments = shlex.split(command)[1:]
        self.provide(arguments)
        assert _check(arguments)["host"] == "127.0.0.1"
        _, client = self.enter_context(in_process(*arguments[1:], "--port", "0"))
        self._port = client.base_url.port
        return ""

    def ask_server(self, command):
        assert self._port, "the page has started no server"
        command = command.replace("127.0.0.1:8000", f"127.0.0.1:{self._port}")
        return self.run_in_bash(f"{command} --silent --show-error --fail --noproxy '*'")

    def run_in_bash(self, command):
        for program in {"curl", "openssl"}.intersection(command.split()):
            if not shutil.which(program):
                pytest.skip(f"{program} is not installed")
        done = subprocess.run(["bash", "-c", command], capture_output=True, text=True)
        assert done.returncode == 0, f"{command}\n{done.stderr}"
        return done.stdout

    # Commands that are only checked.

    def check_amrbatch(self, command):
        with pytest.MonkeyPatch.context() as patch:
            for name, value in self._variables.items():
                patch.setenv(name, value)
            _check(shlex.split(command)[1:])

    def check_dask(self, command):
        _, name, *arguments = shlex.split(command)
        pytest.importorskip(f"distributed.cli.dask_{name}").main.make_context(name, arguments)

    def check_extras(self, command):
        extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
        found = re.fullmatch(r"\.(?:\[(.+)\])?", shlex.split(command)[-1])
        assert found, command
        assert not found[1] or set(found[1].split(",")) <= set(extras), command

    def check_targets(self, command):
        targets = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text(), re.MULTILINE)
        assert {word for word in shlex.split(command)[1:] if "=" not in word} <= set(targets), command

    def check_script(self, command):
        """Its flags are looked for in its source, since importing it may need a benchmark's peers."""
        _, first, second, *_ = [*shlex.split(command), ""]
        path = ROOT / (second.replace(".", "/") if first == "-m" else first)
        script = path / "__main__.py" if path.is_dir() else path.with_suffix(".py")
        assert script.is_file(), command
        flags = set(re.findall(r" (--?[a-z][\w-]*)", command)) - {"-m"}
        assert [flag for flag in flags if f'"{flag}"' not in script.read_text()] == [], command
        self.check_paths(command)

    def check_python(self, command):
        compile(shlex.split(command)[2], command, "exec")

    def check_sbatch(self, command):
        job, folder, *options = shlex.split(command.partition("ops/slurm-run.sh")[2])
        _check(["run", job, "--out", folder, *options])
        assert (ROOT / "ops" / "slurm-run.sh").is_file()

    def check_container(self, command):
        _check(shlex.split(command.partition(" amrbatch ")[2].replace("/opt/amrbatch/", "")))

    def check_unit(self, command):
        unit = re.sub("@.*", "@", shlex.split(command)[-1])
        assert (ROOT / "ops" / f"{unit}.service").is_file(), command

    def check_paths(self, command):
        """Those that are in the repository."""
        words = [word for word in shlex.split(command) if re.match(r"(jobs|ops|tests)/", word)]
        expanded = subprocess.check_output(["bash", "-c", f"echo {' '.join(words)}"], text=True).split()
        assert [path for path in expanded if not (ROOT / path).exists()] == []


def _check(arguments):
    """Parse an amrbatch command line, and read its job or its sweep. Returns its options."""
    words, rest = split_command(arguments)
    command = commands()[words]
    assert not isinstance(command, click.Group), arguments
    options = command.make_context(words[-1], rest).params
    if words == ("run",):
        read_job(options["job_file"], _overrides(options))
    elif words == ("sweep",):
        read_sweep(options["sweep_file"], parse_settings(options["settings"]), options["seeds"])
    return options


def _overrides(options):
    given = {key: options[key] for key in ("corpus", "train", "dev", "test", "workers") if options[key]}
    return parse_settings(options["settings"]) | given
