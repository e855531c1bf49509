"""Tiny jobs for the parsers that learn online. An epoch has several rounds, and a round two shards."""

import random

import yaml

from tests.runs import write_job

SHARDED = {"hash_bits": 16, "shard_size": 12}
SPLITS = ("train", "dev", "test")
AMR = {split: f"{split}.amr" for split in SPLITS} | {"aligner": "rules"}
ONLINE_JOBS = {
    "sdp": {split: f"{split}.sdp" for split in SPLITS} | {"annotation": "given", "pruner": SHARDED},
    "turbo": AMR | {"tagger": SHARDED | {"iterations": 2}, "pruner": SHARDED},
    "joint": AMR,
}

NOUNS = ["dog", "cat", "farmer", "child", "bird", "teacher"]
VERBS = ["help", "visit", "follow", "call"]


def write_online_job(folder, parser):
    """Returns the job file, with its data beside it."""
    if parser == "sdp":
        rng = random.Random(1)
        for split, count in zip(SPLITS, (40, 8, 8), strict=True):
            blocks = [toy_graph(rng, f"{split}{number}") for number in range(count)]
            (folder / f"{split}.sdp").write_text("#SDP 2015\n" + "".join(blocks))
    else:
        write_job(folder)
    keys = {"parser": parser, "iterations": 3, "workers": 1, "learner": SHARDED, **ONLINE_JOBS[parser]}
    (folder / "online.yaml").write_text(yaml.safe_dump(keys))
    return folder / "online.yaml"


def toy_graph(rng, name):
    """Such as "The dog helped the cat", or "The dog wanted to help the cat", where the dog has two heads."""
    subject, verb, target = rng.choice(NOUNS), rng.choice(VERBS), rng.choice(NOUNS)
    if rng.random() < 0.5:
        middle = [(f"{verb}ed", verb, "VBD")]
        arcs = {(3, 2): "ARG1", (3, 5): "ARG2", (4, 5): "BV"}
    else:
        middle = [("wanted", "want", "VBD"), ("to", "to", "TO"), (verb, verb, "VB")]
        arcs = {(3, 2): "ARG1", (3, 5): "ARG2", (5, 2): "ARG1", (5, 7): "ARG2", (6, 7): "BV"}
    arcs[1, 2] = "BV"
    words = [("The", "the", "DT"), (subject, subject, "NN"), *middle]
    words += [("the", "the", "DT"), (target, target, "NN"), (".", ".", ".")]
    predicates = sorted({predicate for predicate, _ in arcs})
    lines = [f"#{name}"]
    for place, word in enumerate(words, 1):
        marks = ["+" if place == 3 else "-", "+" if place in predicates else "-"]
        sense = {"DT": "q:i-h-h", "VB": "v:e-i-p"}.get(word[2][:2], "_")
        labels = [arcs.get((predicate, place), "_") for predicate in predicates]
        lines.append("\t".join([str(place), *word, *marks, sense, *labels]))
    return "\n".join(lines) + "\n\n"
