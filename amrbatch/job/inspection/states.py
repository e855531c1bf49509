"""The states of a sentence's roll-in, as a person reads them."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from amrbatch.amr.notation import to_penman
from amrbatch.amr.transition.replay import SHARED, Replay, Replayer
from amrbatch.errors import InputError
from amrbatch.job.inspection.layout import columns, labelled, wrapped
from amrbatch.job.inspection.naming import settings_of, without_instances
from amrbatch.job.inspection.reading import Collection, DroppedError, Reader, open_reader
from amrbatch.learn.instances import Instance, path_of, unpack_instances
from amrbatch.store.records import FAILED, Record

_WORD_FIELDS = ("text", "lemma", "upos", "xpos", "entity", "deprel")


class Selection(NamedTuple):
    """Positions and steps count from 1. With no sentence named, the first; or all, if `only_dropped`."""

    position: int | None = None
    id: str | None = None
    iteration: int | None = None
    step: int | None = None
    only_dropped: bool = False
    features: bool = True


def show_states(folder: Path, selection: Selection, *, as_json: bool = False) -> Iterator[str]:
    with open_reader(folder) as reader:
        if (parser := settings_of(reader.manifest).get("parser")) != "transition":
            raise InputError(
                f"only the transition parser's states can be shown, and this run has 'parser: {parser}'; "
                f"try amrbatch {'status' if without_instances(reader.manifest) else 'cache stats'}",
                folder,
            )
        collection = _choose_collection(reader, selection)
        replayer = reader.replayer()
        if replayer is None:
            raise DroppedError(f"{folder}: stage lexicon is being made again; try again after that")
        records = _choose_records(reader, collection, selection)
        sentences = (_sentence(reader, replayer, collection, *each, selection) for each in records)
        shown = (sentence for sentence in sentences if sentence["states"])
        head = {
            "iteration": collection.iteration,
            "counted_in": collection.counted and collection.counted.name,
        }
        yield from _as_json(head, shown) if as_json else _as_text(head, shown, selection)


def _choose_collection(reader: Reader, selection: Selection) -> Collection:
    kept = reader.kept(selection.iteration)
    if not selection.only_dropped:
        return kept[-1]
    if counted := [each for each in kept if each.counted]:
        return counted[-1]
    if settings_of(reader.manifest)["alpha"] is None:
        raise InputError("this run has no alpha-bound, so it dropped nothing", reader.folder)
    held = ", ".join(str(each.iteration) for each in reader.kept() if each.counted) or "none yet"
    raise InputError(
        f"iteration {kept[-1].iteration} has no alpha counters; only those of the last epochs are kept, "
        f"for iterations: {held}",
        reader.folder,
    )


def _choose_records(
    reader: Reader, collection: Collection, selection: Selection
) -> Iterable[tuple[int, Record]]:
    count = collection.stage.info["count"]
    if selection.id is not None:
        found = (index for index, each in reader.records(reader.examples()) if each["id"] == selection.id)
        if (index := next(found, None)) is None:
            raise InputError(f"no training sentence has the id '{selection.id}'", reader.folder)
    elif selection.position is None and selection.only_dropped:
        return reader.records(collection.stage)
    elif (index := (selection.position or 1) - 1) >= count:
        raise InputError(f"there is no sentence {index + 1}; the training set has {count}", reader.folder)
    record = reader.record(collection.stage, index)
    if FAILED in record:
        raise InputError(f"sentence {index + 1} was set aside: {record[FAILED]}", reader.folder)
    if (selection.step or 0) > (steps := len(path_of(record))):
        raise InputError(
            f"there is no step {selection.step}; sentence {index + 1} has {steps}", reader.folder
        )
    return [(index, record)]


def _sentence(
    reader: Reader,
    replayer: Replayer,
    collection: Collection,
    index: int,
    record: Record,
    selection: Selection,
) -> dict[str, Any]:
    replay = Replay(replayer, reader.record(reader.examples(), index))
    instances = {instance.step: instance for instance in unpack_instances(record)}
    flags = reader.dropped_by_alpha(collection, index)
    if flags is None and selection.only_dropped:
        raise DroppedError(
            f"{reader.folder}: the run dropped the counters as they were being read; try again"
        )
    dropped = {} if flags is None else dict(zip(instances, flags, strict=True))
    states = [
        {
            "step": step + 1,
            "dropped": dropped.get(step),
            **_state(replay, taken, instances.get(step), selection),
        }
        for step, taken in replay.follow(path_of(record))
        if selection.step in (None, step + 1) and (dropped.get(step) or not selection.only_dropped)
    ]
    example = replay.example
    return {
        "position": index + 1,
        "id": example.id,
        "sentence": example.sentence,
        "gold": to_penman(example.graph),
        "words": [
            {**{field: getattr(word, field) for field in _WORD_FIELDS}, "head": word.head + 1}
            for word in example.words
        ],
        "states": states,
    }


def _state(replay: Replay, taken: int, instance: Instance | None, selection: Selection) -> dict[str, Any]:
    """A step has no instance where no action was worse than another."""
    sigma, beta = replay.focus()
    state: dict[str, Any] = {"tree": replay.tree(), "sigma": sigma, "beta": beta, "taken": replay.name(taken)}
    if instance is None:
        return state | {"expert": None, "actions": [], "features": []}
    features = replay.features() if selection.features else {}
    actions = [
        {"name": replay.name(action), "cost": cost, "features": features.get(action, [])}
        for action, cost, _ in sorted(instance.choices, key=lambda choice: choice.cost)
    ]
    return state | {
        "expert": replay.name(instance.expert),
        "actions": actions,
        "features": features.get(SHARED, []),
    }


def _as_json(head: Mapping[str, Any], sentences: Iterator[Mapping[str, Any]]) -> Iterator[str]:
    """One document, written a sentence at a time."""
    last = next(sentences, None)
    yield json.dumps(head).removesuffix("}") + ', "sentences": ['
    while last is not None:
        following = next(sentences, None)
        yield json.dumps(last) + ("" if following is None else ",")
        last = following
    yield "]}"


def _as_text(
    head: Mapping[str, Any], sentences: Iterable[Mapping[str, Any]], selection: Selection
) -> Iterator[str]:
    count = 0
    for sentence in sentences:
        yield f"iteration {head['iteration']}, sentence {sentence['position']} ({sentence['id']})"
        yield sentence["sentence"]
        if not selection.only_dropped:
            rows = [[str(place), *map(str, word.values())] for place, word in enumerate(sentence["words"], 1)]
            yield from ("", *columns([["", *_WORD_FIELDS, "head"], *rows], left=len(_WORD_FIELDS) + 1))
            yield from ("", sentence["gold"])
        for state in sentence["states"]:
            yield ""
            yield from _describe_state(state)
            count += 1
        if selection.only_dropped:
            yield ""
    if selection.only_dropped:
        yield f"instances dropped by the alpha-bound, as of {head['counted_in']}: {count:,}"


def _describe_state(state: Mapping[str, Any]) -> Iterator[str]:
    focus = f"sigma {state['sigma']}" + (f", beta {state['beta']}" if state["beta"] else "")
    yield labelled(
        f"step {state['step']}", focus + (" (dropped by the alpha-bound)" if state["dropped"] else "")
    )
    yield from wrapped("  tree", state["tree"].split(" "))
    if state["expert"] is None:
        yield labelled("  taken", f"{state['taken']} (no instance: no action was worse than another)")
        return
    yield labelled("  expert", state["expert"])
    yield labelled("  taken", state["taken"])
    yield from wrapped("  costs", (f"{each['name']} {each['cost']:.3g}" for each in state["actions"]), "  ")
    yield from wrapped("  features", _features(state["features"]), "  ")
    for each in state["actions"]:
        if each["features"] and each["name"] in (state["expert"], state["taken"]):
            yield from wrapped("  own", [f"of {each['name']}:", *_features(each["features"])], "  ")


def _features(features: Iterable[tuple[str, Sequence[str]]]) -> Iterator[str]:
    for template, values in features:
        quoted = (value if value and " " not in value else f'"{value}"' for value in values)
        yield f"{template}={'+'.join(quoted)}"
