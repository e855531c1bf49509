"""An estimate of the main job on 55,000 sentences as long as Bio's, from a run on a sample of Bio.

Each part of the work costs some seconds for every sentence. Those of the workers are shared among the cores,
and the others are not.
"""

import time
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from amrbatch.amr.splits import read_named
from amrbatch.job.runner.manifest import Stage
from amrbatch.store.archives import write_archive
from amrbatch.store.records import FAILED
from ops.bench.comparing import figure
from ops.bench.imitating import Finished, reopened, run_main_job
from ops.bench.measuring import MB, rate
from ops.bench.samples import write_sample

SENTENCES = 55_000
CORES = (8, 256)
EVERY = 4  # of Bio's training sentences, one is in the sample
DEV_SHARE = 0.03  # dev sentences for each training sentence
MIDDLE = 6  # the iteration in which the growth with length is measured

# By the start of a stage's name. The others take the same time for any corpus, or are measured apart.
BY_WORKERS = ("annotate.train", "leamr.items", "expect", "align", "first-pass", "expert", "reentrancy.train")
BY_PARENT = ("read.train", "leamr.cooccurrence", "maximise", "lexicon")


class Part(NamedTuple):
    name: str
    shared: float = 0  # seconds of one core, which more cores divide
    serial: float = 0  # seconds that they cannot shorten

    def seconds(self, cores: int) -> float:
        """Where there are both, they overlap."""
        return max(self.shared / cores, self.serial)


def compare(rounds: int) -> Iterator[str]:
    """An estimate is too rough to gain from repeats."""
    entries = read_named("bio")["train"].entries
    sample = entries[::EVERY]
    lengths = [len(entry.sentence.split()) for entry in entries]
    with TemporaryDirectory() as root:
        folder = Path(root, "run")
        train = write_sample(sample, Path(root, "train.amr"))
        dev = write_sample(entries[1 :: 4 * EVERY], Path(root, "dev.amr"))
        run_main_job(folder, "--train", train, "--dev", dev, "--workers", 1)
        with reopened(folder) as finished:
            power = growth(finished, lengths[::EVERY])
            longer = fmean(n**power for n in lengths) / fmean(n**power for n in lengths[::EVERY])
            parts = list(parts_of(finished, longer))
            last = finished.stages[f"learn.{finished.settings.iterations}.1"]
            window = last.info["bytes"] * SENTENCES / len(sample)
    total = [sum(part.seconds(cores) for part in parts) for cores in (1, *CORES)]
    rows = [(part.name, [part.seconds(cores) for cores in (1, *CORES)]) for part in parts] + [("all", total)]
    slowest = max(parts, key=lambda part: part.seconds(CORES[-1]))
    yield "\n".join(
        [
            f"An estimate for ten iterations on {SENTENCES:,} sentences of {fmean(lengths):.0f} words, from a"
            f" run on {len(sample)} of Bio's. The time to collect from a sentence grows as its length to the"
            f" power {power:.1f}. The window of instances would be {figure(window / MB / 1000)}GB. The"
            f" largest part that does not scale is {slowest.name}:"
            f" {slowest.seconds(CORES[-1]) / total[-1]:.0%} of the time on {CORES[-1]} cores.",
            "",
            f"| Estimated minutes | 1 core | {' | '.join(f'{cores} cores' for cores in CORES)} |",
            "|---" * (2 + len(CORES)) + "|",
            *(f"| {name} | {' | '.join(f'{each / 60:.1f}' for each in times)} |" for name, times in rows),
        ]
    )


def growth(finished: Finished, lengths: Sequence[int]) -> float:
    """The slope of the time to collect against the length, on logarithmic scales."""
    collect = finished.collector(MIDDLE)
    points = [
        (lengths[index], 1 / rate(1, partial(collect, index, example)))
        for index, example in enumerate(finished.run.records(finished.stages["align"]))
        if FAILED not in example
    ]
    return np.polyfit(*np.log(points).T, deg=1)[0]


def parts_of(finished: Finished, longer: float) -> Iterator[Part]:
    """`longer` is how much more a mean sentence of Bio takes to collect from than one of the sample."""
    stages = finished.stages
    scale = SENTENCES / stages["align"].info["count"]
    iterations, epochs = finished.settings.iterations, finished.settings.learner.epochs

    def named(*starts: str) -> list[Stage]:
        return [stage for name, stage in stages.items() if name.startswith(starts)]

    def seconds(*starts: str) -> float:
        return sum(stage.seconds for stage in named(*starts))

    parsing = seconds("evaluate") * DEV_SHARE * SENTENCES / stages["read.dev"].info["count"]
    yield Part("annotating, aligning and parsing dev", shared=scale * seconds(*BY_WORKERS) + parsing)
    yield Part(
        "reading, counting and reentrancy",
        serial=scale * (seconds(*BY_PARENT) + stages["reentrancy"].seconds),
    )
    storing = scale * iterations * storing_seconds(finished)
    yield Part("collecting", shared=scale * longer * seconds("collect"), serial=storing)
    streamed = sum(stage.info["bytes"] for stage in named("learn"))
    per_byte, checkpoint = learning_costs(finished)
    yield Part("learning", serial=scale * streamed * per_byte + iterations * epochs * checkpoint)


def storing_seconds(finished: Finished) -> float:
    """To write one iteration's records. LMDB takes one writer at a time, however many workers there are."""
    cache, stage = finished.run.cache, finished.window[finished.settings.iterations]
    records = [(index, cache.get(stage.table, index)) for index in range(stage.info["count"])]
    return 1 / rate(1, partial(cache.put, "copy", records), time.perf_counter)


def learning_costs(finished: Finished) -> tuple[float, float]:
    """The seconds for a byte of records, over one iteration's epochs, and those for a checkpoint."""
    learner = finished.new_learner()
    stages: list[Stage] = []
    start = time.perf_counter()
    for number in range(finished.settings.learner.epochs):
        stages.append(finished.epoch(learner, number, *stages[-1:]))
    learned = time.perf_counter()
    write_archive(finished.run.folder / "checkpoint", learner.pack())
    return (learned - start) / sum(stage.info["bytes"] for stage in stages), time.perf_counter() - learned
