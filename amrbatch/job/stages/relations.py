"""The stages of the second-order parser, which semantic dependencies and AMR share."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from amrbatch.job.keys.relations import RelationKeys
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.classifiers import Trained, load_weights, packed_classifiers
from amrbatch.job.stages.online import Course, train_online
from amrbatch.learn.mixing import Silver
from amrbatch.sdp.relations import Design, Framing, Prune, PruningTask, RelationParser, RelationTask


class Subject(NamedTuple):
    """What is to be learned. `make` is called only if there is work left, and depends only on `depends`."""

    make: Callable[[], tuple[Design, Framing]]
    depends: object
    train: Stage
    dev: Stage | None
    prefix: str = ""  # tells apart the parsers of one run
    silver: Silver = Silver()


class Relations(NamedTuple):
    pruner: Trained
    model: Trained
    pruning: Mapping[str, float]  # on dev, if there is one

    def stages(self) -> Sequence[Stage]:
        return [self.pruner.classifier, self.model.classifier]

    def packed(self, run: Run, design: Design, keep: int | None) -> dict[str, Any]:
        """The content of a `TrainedRelations`."""
        return {
            "design": design._asdict(),
            "pruner": packed_classifiers(run, self.pruner, keep),
            "model": packed_classifiers(run, self.model, keep),
        }

    def scores(self) -> dict[str, float]:
        return {"gold arcs that the pruner keeps on dev": self.pruning["recall"]} if self.pruning else {}

    def notes(self) -> list[str]:
        if not self.pruning:
            return []
        left = f"arcs that the pruner leaves on dev: {self.pruning['arcs']:.1f} for each token"
        return [left, f"best iteration on dev: {self.model.iteration}"]


def train_relations(run: Run, subject: Subject, keys: RelationKeys, seed: int) -> Relations:
    """The stages of the pruner, `prune.train` and `prune.dev`, and then those of the full model."""

    @cache
    def pruning() -> PruningTask:
        design, framing = subject.make()
        return PruningTask(RelationParser(design), framing)

    def prune(*, keeps_gold: bool) -> Prune:
        return Prune(pruning(), load_weights(run, pruner), keeps_gold=keeps_gold)

    prefix, costs = subject.prefix, (keys.costs.wrong, keys.costs.missed)
    course = Course(f"{prefix}pruner", pruning, subject.depends, subject.train, None)
    pruner = train_online(run, course, keys.pruner, keys.pruner.iterations, seed)
    depends = [subject.depends, pruner.classifier]
    train = run.map(f"prune.{prefix}train", subject.train, depends, partial(prune, keeps_gold=True))
    dev = subject.dev and run.map(
        f"prune.{prefix}dev", subject.dev, depends, partial(prune, keeps_gold=False)
    )
    measured = run.stage(f"score.{prefix}pruner", dev, lambda _: _measure(run, dev)).info if dev else {}

    def task() -> RelationTask:
        return RelationTask(pruning().parser, pruning().framing, costs)

    course = Course(prefix.rstrip("-"), task, [depends, costs], train, dev, subject.silver)
    return Relations(pruner, train_online(run, course, keys.learner, keys.iterations, seed), measured)


def _measure(run: Run, pruned: Stage) -> dict[str, float]:
    counts = [(*record["counts"], record["nodes"]) for record in run.good_records(pruned)]
    right, kept, gold, nodes = (sum(each[column] for each in counts) for column in range(4))
    return {"recall": right / max(gold, 1), "arcs": kept / max(nodes, 1)}
