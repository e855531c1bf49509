"""The learner's epoch, streamed from LMDB: against Vowpal Wabbit, and against itself with no streaming.

Tables are allocated before the clock starts, and no model is saved. Every side starts from zero weights.
"""

import subprocess
import time
from collections.abc import Iterator, Sequence
from functools import partial
from importlib import metadata
from pathlib import Path
from statistics import fmean, median

import numpy as np
from vowpalwabbit import Workspace

import amrbatch
from amrbatch.amr.examples import Example
from amrbatch.amr.transition.demonstration import aligned
from amrbatch.errors import AmrbatchError
from amrbatch.job.inspection.export import as_csoaa_ldf
from amrbatch.job.runner.manifest import Stage
from amrbatch.learn.hashing import permutation
from amrbatch.learn.instances import Instance, unpack_instances
from amrbatch.learn.learner import Learner
from amrbatch.learn.records import Batch, count_instances, slot_of
from amrbatch.learn.weights import Weights
from amrbatch.store.records import Record
from ops.bench.comparing import Comparison, Round, figure, side_by_side
from ops.bench.imitating import Finished, reopened, short_run
from ops.bench.measuring import amrbatch_command, rate
from ops.bench.preparing import prepared

# A shared feature has a weight for each slot, as in amrbatch. By itself it would add the same to all actions.
# With the action first in the pair, the inner loop is the long one, which is twice as fast.
OPTIONS = ["--csoaa_ldf", "mc", "-q", "as", "--ignore_linear", "s", "--noconstant", "-b", "22", "--quiet"]

MORE_ROUNDS = 16  # against itself: an epoch is short, and varies by more than the two rates differ


def compare(rounds: int) -> Iterator[Comparison | str]:
    folder = short_run()
    name = f"vw-{metadata.version('vowpalwabbit')}-{amrbatch.__version__}"
    kept = prepared(name, partial(export, folder))
    cached = ["--cache_file", str(kept / "instances.cache")]
    with reopened(folder) as finished:
        ours = Ours(finished)
        theirs = Theirs(cached, ours.count, kept / "model")
        measured = side_by_side(lambda: ours.streamed(1)[0], theirs.epoch, rounds)
        work = "A learner's epoch from LMDB"
        yield Comparison(work, "Vowpal Wabbit", "instances/s", measured, must_reach=2, aim=5)
        our_cost = partial(mean_cost, ours.learner.averaged())
        unseen = dev_records(finished)
        our_costs = figure(our_cost(ours.records)), figure(our_cost(unseen))

        both = side_by_side(ours.streamed, ours.in_memory, MORE_ROUNDS * rounds)
        first, later = ([Round(one[place], other[place]) for one, other in both] for place in (0, 1))
        yield Comparison(work, "itself, from memory", "instances/s", first, must_reach=0.85, aim=0.95)
        text = kept / "dev.vw"
        text.write_text("".join(map(as_csoaa_ldf, instances_of(unseen))))
        their_costs = figure(theirs.mean_cost(*cached)), figure(theirs.mean_cost("--data", str(text)))
        yield (
            f"The epoch has {ours.count:,} instances. After it, the mean cost of the action that a model"
            f" chooses in them is {our_costs[0]} for amrbatch and {their_costs[0]} for Vowpal Wabbit. In"
            f" instances of the dev set it is {our_costs[1]} and {their_costs[1]}. The second epoch, which"
            " has fewer updates and skips what the alpha-bound has dropped, streams at"
            f" {figure(median(each.ours / each.peer for each in later))} of its speed from memory."
        )


def dev_records(finished: Finished) -> list[Record]:
    """Collected as the last iteration's were, from sentences that neither model has seen."""
    collect = finished.collector(finished.settings.iterations)
    examples = map(Example.unpack, finished.run.good_records(finished.stages["annotate.dev"]))
    return [collect(index, aligned(example)) for index, example in enumerate(examples)]


def export(folder: Path, kept: Path) -> None:
    """Vowpal Wabbit writes its cache as it first reads the text."""
    text = kept / "instances.vw"
    subprocess.run(amrbatch_command("cache", "export", folder, "--format", "vw", "-o", text), check=True)
    files = ["--data", str(text), "--cache_file", str(kept / "instances.cache")]
    Workspace(arg_list=[*OPTIONS, *files, "--testonly"]).finish()
    text.unlink()


class Ours:
    """Each way returns the rates of its epochs. The first skips nothing, since its counters are new."""

    def __init__(self, finished: Finished) -> None:
        self.finished = finished
        self.records = finished.window_records()
        self.count = sum(map(count_instances, self.records))
        self.learner: Learner  # the last that was streamed to

    def streamed(self, epochs: int = 2) -> list[float]:
        self.learner = self.finished.new_learner()
        stages: list[Stage] = []

        def epoch() -> None:
            stages.append(self.finished.epoch(self.learner, len(stages), *stages[-1:]))

        rates = [rate(self.count, epoch, time.perf_counter) for _ in range(epochs)]
        self.finished.forget_epochs()
        if stages[0].info["used"] != self.count:
            raise AmrbatchError("the first epoch skipped some instances")
        return rates

    def in_memory(self, epochs: int = 2) -> list[float]:
        """The same shuffles, with the records unpacked and checked beforehand: only the learner is timed."""
        learner, alpha = self.finished.new_learner(), self.finished.settings.alpha
        counters = [bytearray(count_instances(record)) for record in self.records]
        rates = []
        for number in range(epochs):
            batch = Batch()
            for index in permutation(len(self.records), number).tolist():
                batch.add(self.records[index], counters[index])
            rates.append(rate(self.count, partial(learner.learn_batch, batch, alpha), time.perf_counter))
        return rates


class Theirs:
    def __init__(self, source: Sequence[str], count: int, model: Path) -> None:
        self.source = source
        self.count = count
        self.model = model

    def epoch(self) -> float:
        workspace = Workspace(arg_list=[*OPTIONS, *self.source])
        measured = rate(self.count, workspace.run_parser, time.perf_counter)
        if workspace.get_weighted_examples() != self.count:
            raise AmrbatchError(f"Vowpal Wabbit saw {workspace.get_weighted_examples():.0f} instances")
        workspace.save(self.model)
        workspace.finish()
        return measured

    def mean_cost(self, *source: str) -> float:
        """Of the last epoch's model, by Vowpal Wabbit's own count."""
        workspace = Workspace(
            arg_list=[*OPTIONS, *source, "--testonly", "--initial_regressor", str(self.model)]
        )
        if not workspace.parser_ran:  # it runs at once on text
            workspace.run_parser()
        cost = workspace.get_sum_loss() / workspace.get_weighted_examples()
        workspace.finish()
        return cost


def instances_of(records: Sequence[Record]) -> Iterator[Instance]:
    return (instance for record in records for instance in unpack_instances(record))


def mean_cost(weights: Weights, records: Sequence[Record]) -> float:
    return fmean(cost_of_choice(weights, instance) for instance in instances_of(records))


def cost_of_choice(weights: Weights, instance: Instance) -> float:
    mask = (1 << weights.bits) - 1
    rows = np.array(instance.features, np.int64) & mask
    slots = [slot_of(choice.action) for choice in instance.choices]
    scores = weights.table[np.add.outer(rows, slots)].sum(axis=0)
    for index, choice in enumerate(instance.choices):
        if choice.features:
            scores[index] += weights.table[[feature & mask for feature in choice.features]].sum()
    return instance.choices[scores.argmax()].cost
