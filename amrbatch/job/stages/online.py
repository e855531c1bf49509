"""Online learning as stages of a run. In iteration n:

epoch.n        workers learn from shards of the training set, round by round   -> a checkpoint
classifier.n   the averaged weights
evaluate.n     workers predict the dev set                                     -> the iteration's score
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import islice
from typing import Any, NamedTuple

from amrbatch.errors import AmrbatchError
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.metrics import record_iteration
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.classifiers import Trained
from amrbatch.job.stages.scoring import f1_of_table
from amrbatch.learn.hashing import derive_seed, permutation
from amrbatch.learn.mixing import Mixer, Silver, StructuredTask
from amrbatch.learn.packing import pack_weights, unpack_weights
from amrbatch.learn.settings import OnlineSettings
from amrbatch.store.records import FAILED, Record
from amrbatch.worker.training import Evaluate
from amrbatch.worker.units import Failure


class Course(NamedTuple):
    """A task with its data. `task` is called only if there is work left, and depends only on `depends`."""

    part: str  # tells apart the classifiers of one run
    task: Callable[[], StructuredTask]
    depends: object
    train: Stage
    dev: Stage | None  # with none, the last iteration is taken
    silver: Silver = Silver()


def train_online(run: Run, course: Course, settings: OnlineSettings, iterations: int, seed: int) -> Trained:
    """Train, and return the iteration that is best on dev."""
    trainer = _Trainer(run, course._replace(task=cache(course.task)), settings, seed)
    best = trainer.iterate(1, iterations)
    for iteration in range(2, iterations + 1):
        trained = trainer.iterate(iteration, iterations)
        best, worse = (trained, best) if trained.score > best.score or not course.dev else (best, trained)
        if not worse.classifier.is_dropped:
            run.discard(worse.classifier)
    return best


class _Trainer:
    def __init__(self, run: Run, course: Course, settings: OnlineSettings, seed: int) -> None:
        self._run = run
        self._course = course
        self._settings = settings
        self._seed = seed
        self._epochs: list[Stage] = []
        self._in_memory: tuple[object, Mixer] | None = None  # with the checksum of its checkpoint

    def _name(self, kind: str, iteration: int) -> str:
        return ".".join(filter(None, [kind, self._course.part, str(iteration)]))

    def iterate(self, iteration: int, iterations: int) -> Trained:
        run, course = self._run, self._course
        before = self._epochs[-1] if self._epochs else None
        depends = [course.depends, course.train, self._settings.model_dump(), self._seed, before]
        depends += [course.silver] if course.silver.is_over(iteration) else []
        epoch = run.stage(self._name("epoch", iteration), depends, lambda _: self._learn(iteration, before))
        self._epochs.append(epoch)
        for old in self._epochs[-3:-2]:  # one is kept to fall back on
            if not old.is_dropped:
                run.discard(old)
        classifier = run.save(
            self._name("classifier", iteration), epoch, lambda: pack_weights(self._mixer(epoch).averaged())
        )
        if course.dev is None:
            return Trained(iteration, [(classifier, 1.0)], 0.0)
        evaluated = run.map(
            self._name("evaluate", iteration),
            course.dev,
            [course.depends, classifier],
            lambda: Evaluate(course.task(), unpack_weights(run.load(classifier))),
        )
        measure = partial(self._measure, iteration, epoch, evaluated)
        score = record_iteration(run, self._name("iteration", iteration), evaluated, measure, iterations)
        return Trained(iteration, [(classifier, 1.0)], score)

    def _mixer(self, epoch: Stage | None) -> Mixer:
        """As that epoch left it, or a new one."""
        checksum = epoch and epoch.info["checksum"]
        if self._in_memory is None or self._in_memory[0] != checksum:
            self._in_memory = None
            self._in_memory = checksum, Mixer(self._settings, self._run.load(epoch) if epoch else None)
        return self._in_memory[1]

    def _learn(self, iteration: int, before: Stage | None) -> dict[str, Any]:
        run, settings, name = self._run, self._settings, self._name("epoch", iteration)
        mixer, self._in_memory = self._mixer(before), None  # until it is whole, it matches no checkpoint
        totals = {"examples": 0, "mistakes": 0}
        silver = self._course.silver
        order = permutation(self._course.train.info["count"], derive_seed(self._seed, iteration)).tolist()
        if silver.is_over(iteration):
            order = [index for index in order if not silver.has(index)]
            if not silver.is_over(iteration - 1):
                mixer.start_again()
        with run.tracking(name, len(order)) as advance:
            examples = self._examples(order, advance)
            while batch := list(islice(examples, settings.shards * settings.shard_size)):
                shards = [
                    batch[first :: settings.shards] for first in range(min(settings.shards, len(batch)))
                ]
                results = dict(run.executor.run(mixer.work(self._course.task()), enumerate(shards)))
                for result in results.values():
                    if isinstance(result, Failure):
                        raise AmrbatchError(f"stage {name} failed: {result.reason}")
                    totals["examples"] += result.examples
                    totals["mistakes"] += result.mistakes
                mixer.mix([results[index] for index in range(len(shards))])
                run.cache.release()
        written = run.write(name, mixer.pack())
        self._in_memory = written["checksum"], mixer
        return totals | written

    def _examples(self, order: Sequence[int], advance: Callable[[int], None]) -> Iterator[Record]:
        for index in order:
            record = self._run.record(self._course.train, index)
            advance(1)
            if FAILED not in record:
                yield record

    def _measure(self, iteration: int, epoch: Stage, evaluated: Stage) -> dict[str, Any]:
        return {
            "part": self._course.part,
            "iteration": iteration,
            "online": True,
            "dev": f1_of_table(self._run, evaluated),
            "instances": epoch.info["examples"],
            "roll_outs": 0,
            "window_instances": epoch.info["examples"],
            "alpha_dropped": 0,
            "mistakes": [epoch.info["mistakes"]],
            "seconds": {"collect": 0.0, "learn": epoch.seconds, "evaluate": evaluated.seconds},
        }
