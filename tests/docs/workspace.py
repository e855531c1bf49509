"""A folder with the files that the manual's examples take for granted, and jobs cut down to fit them."""

import shutil
from pathlib import Path

import yaml

from amrbatch.job.keys.jobfile import read_job
from tests.docs.pages import ROOT
from tests.docs.product import job_keys
from tests.online_jobs import write_online_job
from tests.runs import write_starter

SPLITS = ("train", "dev", "test")
SUFFIXES = {"sdp": "sdp", "annotator": "conllu", "custom": "txt"}
TEXT = "The boy wants to go.\nThe girl slept.\n"
SPACED = [f"{a} {b} {c}" for a in ("the", "a") for b in ("cat", "dog", "big cat") for c in ("sleeps", "runs")]
TREE = """\
1\t{0}\t{0}\tPROPN\tNNP\t_\t2\tnsubj\t2:nsubj\t_
2\t{1}s\t{1}\tVERB\tVBZ\t_\t0\troot\t0:root\tSpaceAfter=No
3\t.\t.\tPUNCT\t.\t_\t2\tpunct\t2:punct\t_

"""
PLOTS = [(name, verb) for name in ("Ann", "Bob", "Eve") for verb in ("sleep", "run", "sing", "read")]

# What a job's keys are cut down to, by the last part of their names.
SMALL = {"iterations": 1, "epochs": 1, "hash_bits": 16, "folds": 2, "workers": 1}
# These would be downloaded.
LEFT_OUT = ("dictionaries", "frames", "names")


def furnish(folder):
    write_starter(folder, 32, 14)
    write_online_job(folder, "sdp")
    for name in ("sentences", "book", "story"):
        (folder / f"{name}.txt").write_text(TEXT)
    for split in SPLITS:
        (folder / f"{split}.txt").write_text("\n".join(SPACED))
        (folder / f"{split}.conllu").write_text("".join(TREE.format(*plot) for plot in PLOTS))
    copies = {"dev.amr": ["corpus.amr", "system.amr", "gold.amr"], "test.sdp": ["gold.sdp", "parsed.sdp"]}
    copies["test.conllu"] = ["gold.conllu", "parsed.conllu"]
    for source, names in copies.items():
        for name in names:
            shutil.copy(folder / source, folder / name)
    shutil.copy(ROOT / "jobs" / "joint.yaml", folder / "my-joint.yaml")
    shutil.copytree(ROOT / "jobs", folder / "jobs")


def shrink_members(job_file):
    """An ensemble hands down few keys, so the workspace's copies of its members' jobs are rewritten."""
    for member in getattr(read_job(job_file), "members", ()):
        assert member.is_relative_to(Path.cwd().resolve())
        small = read_job(member, shrinking(member, {}))
        member.write_text(yaml.safe_dump(small.model_dump(mode="json")))


def shrinking(job_file, overrides):
    """The settings that make a job tiny. What the example sets is kept, but for its data."""
    job = read_job(job_file, overrides)
    if job.parser == "custom":  # the example is tiny as it is
        return {}
    small = {}
    for key in job_keys(job.parser):
        *groups, last = key.split(".")
        if key in LEFT_OUT:
            small[key] = None
        elif last in SMALL and key != "folds" and not set(groups) & set(LEFT_OUT):
            small[key] = SMALL[last]
    small = {key: value for key, value in small.items() if key not in overrides}
    return small | {split: f"{split}.{SUFFIXES.get(job.parser, 'amr')}" for split in SPLITS}
