"""Algorithm 2 as stages of a run. In iteration n:

collect.n      workers roll in, explore and roll out         -> E_n, a table
learn.n.e      the learner's epoch e over the window         -> a checkpoint, and alpha counters
classifier.n   the averaged weights
evaluate.n     workers predict the dev set                   -> the iteration's score
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.metrics import record_iteration
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.classifiers import Trained, load_classifiers
from amrbatch.job.stages.epoch import Epoch
from amrbatch.job.stages.scoring import f1_of_table
from amrbatch.learn.hashing import derive_seed
from amrbatch.learn.imitation import Plan, Task, imitate, policy_shares, training_window
from amrbatch.learn.learner import Learner
from amrbatch.learn.mixture import Classifiers
from amrbatch.learn.packing import pack_weights, unpack_weights
from amrbatch.learn.settings import Imitation
from amrbatch.learn.weights import Weights
from amrbatch.worker.training import Collect, Evaluate

_SHUFFLE = -1  # tells the seeds of epochs from those of sentences


class Lesson(NamedTuple):
    """A task with its data. `task` is called only if there is work left, and depends only on `depends`."""

    task: Callable[[], Task]
    depends: object
    train: Stage
    dev: Stage
    start: Stage | None = None  # has the packed weights of an existing model, to go on from


class _Instances(NamedTuple):
    iteration: int
    stage: Stage


def train_policy(run: Run, lesson: Lesson, settings: Imitation, seed: int, part: str = "") -> Trained:
    """Train, and return the iteration that is best on dev. `part` names one classifier of several."""
    start = None if lesson.start is None else Trained(0, [(lesson.start, 1.0)], 0.0)
    return imitate(settings, _Trainer(run, lesson, settings, seed, part), start)


class _Trainer:
    def __init__(self, run: Run, lesson: Lesson, settings: Imitation, seed: int, part: str) -> None:
        self._run = run
        self._lesson = lesson
        self._task = cache(lesson.task)
        self._settings = settings
        self._seed = seed
        self._part = part
        self._epochs: list[Stage] = []
        self._classifiers: dict[int, Stage] = {}
        self._in_memory: tuple[str, Learner] | None = None  # the learner after the epoch with that key
        self._newest: tuple[Stage, Weights] | None = None  # a classifier that need not be read from its file

    def _name(self, kind: str, *numbers: int) -> str:
        return ".".join([kind, *filter(None, [self._part]), *map(str, numbers)])

    def collect(self, iteration: int, plan: Plan, last: Trained | None) -> _Instances:
        def work() -> Collect:
            weights = None if last is None else self._load(last.parts)
            return Collect(self._task(), plan, weights, self._seed, iteration)

        if not self._run.keeps_instances:
            self._drop_instances(before=training_window(self._settings, iteration).start)
        # Without their defaults, so that a setting which a later version adds leaves old stages valid.
        planned = {name: value for name, value in plan._asdict().items() if value != getattr(Plan(-1), name)}
        depends = [self._lesson.depends, planned, self._seed, last and last.parts]
        name = self._name("collect", iteration)
        return _Instances(iteration, self._run.map(name, self._lesson.train, depends, work))

    def _drop_instances(self, before: int) -> None:
        for iteration in range(1, before):
            stage = self._run.manifest.stages.get(self._name("collect", iteration))
            if stage is not None and not stage.is_dropped:
                self._run.discard(stage)

    def train(self, iteration: int, instances: Sequence[_Instances]) -> Trained:
        self._newest = None
        for number in range(1, self._settings.learner.epochs + 1):
            self._epoch(iteration, number, dict(instances))
        final = self._epochs[-1]
        made = []

        def content() -> dict[str, Any]:
            made.append(self._learner(final).averaged())
            return pack_weights(made[0])

        self._classifiers[iteration] = self._run.save(self._name("classifier", iteration), final, content)
        if made:
            self._newest = self._classifiers[iteration], made[0]
        shares = policy_shares(self._settings, iteration)
        return self._evaluate(iteration, [(self._classifiers[n], share) for n, share in shares.items()])

    def _epoch(self, iteration: int, number: int, window: dict[int, Stage]) -> None:
        settings = self._settings
        before = self._epochs[-1] if self._epochs else None
        learned = before if number > 1 or settings.learner.warm_start else None
        counted = before if number > 1 or settings.alpha_scope == "run" else None
        name = self._name("learn", iteration, number)
        seed = derive_seed(self._seed, iteration, _SHUFFLE, number)
        made = []

        def make(table: str) -> dict[str, Any]:
            learner = self._learner(learned)
            self._in_memory = None  # until the epoch is whole, the learner matches no checkpoint
            totals = Epoch(self._run, learner, settings.alpha, window, counted).learn(name, table, seed)
            made.append(learner)
            return {**totals, **self._run.write(name, learner.pack())}

        # Equal weights do not mean equal counters, so an epoch depends on keys and not on checksums.
        depends: list[object] = [settings.learner.model_dump(exclude_defaults=True), settings.alpha, seed]
        depends += window.values()
        depends += [learned and learned.key, counted and counted.key, self._lesson.start]
        self._epochs.append(self._run.stage(name, depends, make))
        if made:
            self._in_memory = self._epochs[-1].key, made[0]
            self._drop_checkpoints(number)

    def _drop_checkpoints(self, number: int) -> None:
        """Keep the last, one to fall back on, and the one from which this iteration can be learned again."""
        kept = {stage.name for stage in self._epochs[-2:] + self._epochs[-number - 1 : -number]}
        for stage in self._epochs:
            if stage.name not in kept and not stage.is_dropped:
                self._run.discard(stage)

    def _learner(self, epoch: Stage | None) -> Learner:
        """The learner as that epoch left it, or a new one."""
        if epoch is not None and self._in_memory is not None and self._in_memory[0] == epoch.key:
            return self._in_memory[1]
        self._in_memory = None
        settings = self._settings.learner
        checkpoint = None if epoch is None else self._run.load(epoch)
        learner = Learner(settings.rule, settings.hash_bits, settings.c, settings.margin)
        if checkpoint is not None:
            learner.restore(checkpoint)
        elif self._lesson.start is not None:
            learner.start_from(unpack_weights(self._run.load(self._lesson.start)))
        return learner

    def _load(self, parts: Sequence[tuple[Stage, float]]) -> Classifiers:
        if self._newest is not None and [stage for stage, _ in parts] == [self._newest[0]]:
            return self._newest[1]
        self._newest = None
        return load_classifiers(self._run, parts)

    def _evaluate(self, iteration: int, parts: list[tuple[Stage, float]]) -> Trained:
        run = self._run
        evaluated = run.map(
            self._name("evaluate", iteration),
            self._lesson.dev,
            [self._lesson.depends, parts],
            lambda: Evaluate(self._task(), self._load(parts)),
        )
        name, measure = self._name("iteration", iteration), partial(self._measure, iteration, evaluated)
        return Trained(
            iteration, parts, record_iteration(run, name, evaluated, measure, self._settings.iterations)
        )

    def _measure(self, iteration: int, evaluated: Stage) -> dict[str, Any]:
        epochs = self._epochs[-self._settings.learner.epochs :]
        collected = self._run.manifest.stages.get(self._name("collect", iteration))
        last = epochs[-1].info
        return {
            "part": self._part,
            "iteration": iteration,
            "dev": f1_of_table(self._run, evaluated),
            "instances": last.get("new_instances", 0) if collected else 0,
            "roll_outs": last.get("roll_outs", 0) if collected else 0,
            "window_instances": last.get("instances", 0),
            "alpha_dropped": last.get("alpha_dropped", 0),
            "mistakes": [epoch.info.get("mistakes", 0) for epoch in epochs],
            "seconds": {
                "collect": collected.seconds if collected else 0.0,
                "learn": round(sum(epoch.seconds for epoch in epochs), 3),
                "evaluate": evaluated.seconds,
            },
        }
