"""The cached instances as text for other learners. Features are the hashes that the learner sees."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from amrbatch.job.inspection.reading import open_reader
from amrbatch.learn.instances import Instance, unpack_instances
from amrbatch.learn.records import slot_of
from amrbatch.store.files import open_output


def export_instances(folder: Path, form: str, iteration: int | None = None) -> Iterator[str]:
    """The text of each instance, with its line ends. `form` is "jsonl" or "vw"."""
    with open_reader(folder) as reader:
        for collection in reader.kept(iteration):
            for sentence, record in reader.records(collection.stage):
                if form == "vw":
                    yield from map(as_csoaa_ldf, unpack_instances(record))
                    continue
                source = {
                    "part": collection.part,
                    "iteration": collection.iteration,
                    "sentence": sentence + 1,
                }
                flags = reader.dropped_by_alpha(collection, sentence)
                for place, instance in enumerate(unpack_instances(record)):
                    yield _as_json_line(source, instance, flags[place] if flags else None)


def _as_json_line(source: Mapping[str, Any], instance: Instance, dropped: bool | None) -> str:
    actions = [
        {"action": action, "slot": slot_of(action), "cost": cost, "features": features}
        for action, cost, features in instance.choices
    ]
    line = {**source, "step": instance.step + 1, "expert": instance.expert, "taken": instance.taken}
    line |= {"dropped": dropped, "features": instance.features, "actions": actions}
    return json.dumps(line, separators=(",", ":")) + "\n"


def as_csoaa_ldf(instance: Instance) -> str:
    r"""A multi-line example for Vowpal Wabbit. With `-q as`, a shared feature has a weight for each slot.

    >>> from amrbatch.learn.instances import Choice
    >>> as_csoaa_ldf(Instance(0, 3, 3, [71, 72], [Choice(3, 0.0, [9]), Choice(1, 2.5, [])]))
    'shared |s 71 72\n1:0 |a slot3 |o 9\n2:2.5 |a slot1\n\n'
    """
    lines = [" ".join(["shared |s", *map(str, instance.features)])]
    for label, (action, cost, features) in enumerate(instance.choices, 1):
        own = ["|o", *map(str, features)] if features else []
        lines.append(" ".join([f"{label}:{cost:.9g} |a slot{slot_of(action)}", *own]))
    return "\n".join(lines) + "\n\n"


def write_export(texts: Iterator[str], path: Path) -> int:
    """Returns the number of instances."""
    count = 0
    with open_output(path) as file:
        for text in texts:
            file.write(text.encode())
            count += 1
    return count
