"""What the cache holds, by iteration."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from amrbatch.amr.transition.episodes import KINDS
from amrbatch.amr.transition.replay import Replay
from amrbatch.job.inspection.layout import columns, figure
from amrbatch.job.inspection.naming import without_instances
from amrbatch.job.inspection.reading import Collection, DroppedError, Reader, open_reader
from amrbatch.learn.instances import costs_of, expert_actions, path_of
from amrbatch.learn.records import slot_of
from amrbatch.store.records import FAILED, Record, unseal
from amrbatch.worker.memory import show_size

_MEASURED = ("bytes", "actions", "mean_cost", "max_cost", "zero_cost_share", "action_mix", "alpha_dropped")


class _Kinds:
    """An action's slot decides its kind, so a sentence is replayed only if it has a slot not yet seen."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._replayer = reader.replayer()
        self._by_slot: dict[int, str] = {}

    def of_expert(self, sentence: int, record: Record) -> list[str]:
        if self._replayer is None:
            return []
        actions = expert_actions(record)
        if any(slot_of(action) not in self._by_slot for action in actions.values()):
            replay = Replay(self._replayer, self._reader.record(self._reader.examples(), sentence))
            for step, _ in replay.follow(path_of(record)):
                if step in actions:
                    self._by_slot[slot_of(actions[step])] = replay.kind(actions[step])
        return [self._by_slot[slot_of(action)] for action in actions.values()]


def cache_stats(folder: Path) -> dict[str, Any]:
    with open_reader(folder) as reader:
        kinds = _Kinds(reader)
        iterations = [_summarise(reader, collection, kinds) for collection in reader.collections()]
        stats = {"cache_bytes": reader.cache.size(), "iterations": iterations}
        return stats | ({"note": why} if (why := without_instances(reader.manifest)) else {})


def _summarise(reader: Reader, collection: Collection, kinds: _Kinds) -> dict[str, Any]:
    """What the manifest recalls, and all the rest if the instances are still there. None is unknown."""
    scored = reader.manifest.stages.get("iteration" + collection.stage.name.removeprefix("collect"))
    metrics = scored.info if scored else {}
    summary = {
        "part": collection.part,
        "iteration": collection.iteration,
        "kept": False,
        "sentences": collection.stage.info["count"],
        "instances": metrics.get("instances"),
        "roll_outs": metrics.get("roll_outs"),
        **dict.fromkeys(_MEASURED),
        "counted_in": None,
        "window_instances": metrics.get("window_instances"),
        "window_alpha_dropped": metrics.get("alpha_dropped"),
    }
    if not collection.stage.is_dropped:
        with suppress(DroppedError):
            summary |= _measure(reader, collection, kinds)
    return summary


def _measure(reader: Reader, collection: Collection, kinds: _Kinds) -> dict[str, Any]:
    totals = Counter(dict.fromkeys(("instances", "roll_outs", "bytes", "actions"), 0))
    mix: Counter[str] = Counter()
    cost = highest = 0.0
    free = dropped = 0
    counted = collection.counted
    for sentence in range(collection.stage.info["count"]):
        sealed = reader.sealed(collection.stage, sentence)
        totals["bytes"] += len(sealed)
        if FAILED in (record := unseal(sealed)):
            continue
        costs = costs_of(record)
        totals.update(
            instances=len(expert_actions(record)), roll_outs=record["roll_outs"], actions=len(costs)
        )
        cost, highest, free = cost + sum(costs), max([highest, *costs]), free + costs.count(0.0)
        mix.update(kinds.of_expert(sentence, record))
        if counted and (flags := reader.dropped_by_alpha(collection, sentence)) is not None:
            dropped += sum(flags)
        else:
            counted = None
    return {
        "kept": True,
        **totals,
        "mean_cost": _ratio(cost, totals["actions"]),
        "max_cost": highest,
        "zero_cost_share": _ratio(free, totals["actions"]),
        "action_mix": {kind: mix[kind] for kind in KINDS} if mix else None,
        "alpha_dropped": dropped if counted else None,
        "counted_in": counted.name if counted else None,
    }


def _ratio(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole else None


def describe_stats(stats: Mapping[str, Any]) -> Iterator[str]:
    if "note" in stats:
        yield f"The cache takes {show_size(stats['cache_bytes'])}. A job with {stats['note']}."
        return
    iterations = stats["iterations"]
    held = sum(each["bytes"] or 0 for each in iterations)
    yield f"The cache takes {show_size(stats['cache_bytes'])}, of which instances take {show_size(held)}."
    if not iterations:
        yield "No iteration has finished collecting instances."
        return
    heading = ["classifier", "iteration", "instances", "size", "actions/state", "roll-outs/state"]
    yield ""
    yield from columns([[*heading, "mean cost", "max cost", "cost 0"], *map(_row, iterations)], left=1)

    if any(each["counted_in"] or each["window_alpha_dropped"] for each in iterations):
        yield from ("", "Dropped by the alpha-bound:")
        heading = [
            "classifier",
            "iteration",
            "of its window, after its epochs",
            "of its own instances",
            "after",
        ]
        yield from columns([heading, *map(_alpha_row, iterations)], left=1)
    if mixed := [each for each in iterations if each["action_mix"]]:
        yield from ("", "The expert's actions:")
        yield from columns([["iteration", *KINDS], *map(_mix_row, mixed)])


def _row(each: Mapping[str, Any]) -> list[str]:
    return [
        each["part"],
        str(each["iteration"]),
        figure(each["instances"]),
        show_size(each["bytes"]) if each["kept"] else "removed",
        figure(_ratio(each["actions"], each["instances"]), ".1f"),
        figure(_ratio(each["roll_outs"], each["instances"]), ".1f"),
        figure(each["mean_cost"], ".2f"),
        figure(each["max_cost"], ".2f"),
        figure(each["zero_cost_share"], ".1%"),
    ]


def _alpha_row(each: Mapping[str, Any]) -> list[str]:
    return [
        each["part"],
        str(each["iteration"]),
        figure(_ratio(each["window_alpha_dropped"], each["window_instances"]), ".1%"),
        figure(_ratio(each["alpha_dropped"], each["instances"]), ".1%"),
        each["counted_in"] or "-",
    ]


def _mix_row(each: Mapping[str, Any]) -> list[str]:
    shares = (f"{count / each['instances']:.1%}" for count in each["action_mix"].values())
    return [str(each["iteration"]), *shares]
