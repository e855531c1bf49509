"""The candidate labels for each word, learned from the expert's first pass (supplement A.8).

A word's candidates are those of its lemma, as in the paper, and those that are common for its class of
words or for its dependency label, which is all that an unseen lemma has.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

from amrbatch.amr.labels import plain
from amrbatch.amr.word import Word

DEFAULT_ROLE = "mod"  # always role 0, and always legal
UNSEEN = ""  # the key of the entry for whatever has none of its own
MOST_ROLES = 512
MOST_LABELS = 65536

_MOST_CONCEPTS = 64  # of one kind for one key
_CLASS_CANDIDATES = 8
_CLASS_LEMMAS = 3  # a label is common for a class once that many of its lemmas have had it
_DEPREL_SHARE = 0.01


class Use(IntEnum):
    CONCEPT = 0  # of NextNode
    ABOVE = 1  # of Insert
    BELOW = 2  # of InsertBelow
    HEAD_ROLE = 3  # of NextEdge, by sigma_0
    TAIL_ROLE = 4  # of NextEdge, by beta_0


_ROLE_USES = (Use.HEAD_ROLE, Use.TAIL_ROLE)


def lemma_key(word: Word) -> str:
    return f"lemma {word.lemma}"


def class_key(word: Word) -> str:
    return f"class {word.upos if word.entity == 'O' else word.entity}"


def deprel_key(word: Word) -> str:
    return f"deprel {word.deprel}"


def inserted_key(label: str) -> str:
    return f"inserted {label}"


class Sighting(NamedTuple):
    """One label that the expert used, with the key of its node, and of the wider group that it is in."""

    use: int
    label: str  # as the graph writes it
    key: str
    group: str | None


class Lexicon(NamedTuple):
    labels: list[str]
    roles: list[str]
    entries: dict[str, list[list[int]]]  # for each key and Use, labels or roles, the most frequent first
    spellings: dict[str, str]  # the labels that are string constants, as they are written

    def pack(self) -> dict[str, Any]:
        return self._asdict()


def open_lexicon(labels: Sequence[str], roles: Sequence[str]) -> Lexicon:
    """For the first pass: every label and role of one graph is a candidate for every word."""
    labels = list(dict.fromkeys(labels))
    roles = list(dict.fromkeys([DEFAULT_ROLE, *roles]))[:MOST_ROLES]
    entry = [list(range(len(roles if use in _ROLE_USES else labels))) for use in Use]
    return Lexicon(labels, roles, {UNSEEN: entry}, {})


def learn_lexicon(sightings: Iterable[Sighting]) -> Lexicon:
    written: dict[str, Counter[str]] = defaultdict(Counter)
    counts: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
    groups: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
    for use, label, key, group in sightings:
        if use not in _ROLE_USES:
            written[plain(label)][label] += 1
            label = plain(label)
        counts[key, use][label] += 1
        if group is not None and (use == Use.TAIL_ROLE or counts[key, use][label] == 1):
            groups[group, use][label] += 1

    chosen = {place: _most_frequent(found, place[1]) for place, found in counts.items()}
    for (group, use), found in groups.items():
        if use == Use.TAIL_ROLE:
            least, most = _DEPREL_SHARE * found.total(), MOST_ROLES
        else:
            least, most = _CLASS_LEMMAS, _CLASS_CANDIDATES
        chosen[group, use] = [label for label, count in found.most_common(most) if count >= least]

    totals: dict[int, Counter[str]] = {use: Counter() for use in Use}
    for (_, use), found in counts.items():
        totals[use].update(found)
    by_frequency = [(totals[Use.ABOVE] + totals[Use.BELOW]).most_common(), totals[Use.CONCEPT].most_common()]
    labels = list(dict.fromkeys(label for ranking in by_frequency for label, _ in ranking))[:MOST_LABELS]
    roles = list(dict.fromkeys([DEFAULT_ROLE, *dict(totals[Use.TAIL_ROLE].most_common())]))[:MOST_ROLES]

    label_index, role_index = ({name: i for i, name in enumerate(names)} for names in (labels, roles))
    entries: dict[str, list[list[int]]] = {UNSEEN: [[] for _ in Use]}
    for (key, use), names in chosen.items():
        index = role_index if use in _ROLE_USES else label_index
        entries.setdefault(key, [[] for _ in Use])[use] = [index[name] for name in names if name in index]
    usual = {label: written[label].most_common(1)[0][0] for label in labels}
    return Lexicon(
        labels, roles, entries, {label: text[1:-1] for label, text in usual.items() if text[0] == '"'}
    )


def _most_frequent(found: Counter[str], use: int) -> list[str]:
    return [label for label, _ in found.most_common(MOST_ROLES if use in _ROLE_USES else _MOST_CONCEPTS)]


def extend_lexicon(old: Lexicon, new: Lexicon) -> Lexicon:
    """The candidates of both. Labels and roles keep their places in `old`, so that its weights still fit."""
    labels = list(dict.fromkeys([*old.labels, *new.labels]))[:MOST_LABELS]
    roles = list(dict.fromkeys([*old.roles, *new.roles]))[:MOST_ROLES]
    label_index, role_index = ({name: i for i, name in enumerate(names)} for names in (labels, roles))
    entries = {key: list(lists) for key, lists in old.entries.items()}
    for key, lists in new.entries.items():
        entry = entries.setdefault(key, [[] for _ in Use])
        for use, added in enumerate(lists):
            names, index = (new.roles, role_index) if use in _ROLE_USES else (new.labels, label_index)
            moved = [index[names[item]] for item in added if names[item] in index]
            entry[use] = list(dict.fromkeys([*entry[use], *moved]))[:MOST_ROLES]
    return Lexicon(labels, roles, entries, new.spellings | old.spellings)
