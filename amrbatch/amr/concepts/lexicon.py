"""Which fragments the training set has for each word and for each class of words.

Counts are kept by fold. A training sentence is looked up without its own fold, so that its rare words are as
strange to the lexicon as those of new text.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import Any

from amrbatch.amr.concepts.gold import Gold
from amrbatch.amr.concepts.pieces import MOST_NODES, NAME, NOTHING, SIBLING, Shape, Spec, as_shape, kind_of
from amrbatch.amr.labels import ROLE, without_sense
from amrbatch.amr.word import Word
from amrbatch.sdp.context import shape_of
from amrbatch.store.shapes import check_texts, check_types

FOLDS = 10
LONGEST = 6  # span

_BLOCK = 40  # neighbouring sentences share their rare words, so they share a fold
_CLASS_CORES = 3  # a shape is common for a class once that many cores have had it
_CLASS_SHAPES = 12
_COUNT = itemgetter(1)
_PARTICLES = ("compound:prt", "advmod")


def fold_of(index: int) -> int:
    return index // _BLOCK % FOLDS


def span_key(words: Sequence[Word]) -> str:
    return " ".join([word.lemma for word in words])


def class_of(text: str, xpos: str, entity: str) -> str:
    return entity if text[:1].isdigit() and entity != "O" else xpos


def name_classes(words: Sequence[Word]) -> list[str]:
    """The keys under which the types of a name are counted, the most telling first."""
    last = words[-1]
    look = f"names {last.entity} {shape_of(last.text)} {last.text.isalpha()}"
    return [f"name {last.lemma}", f"name {words[0].lemma}", f"names {last.entity}", look, "names"]


def particles_of(words: Sequence[Word]) -> dict[int, str]:
    """For each verb, the word that may make a phrasal verb of it."""
    found = {}
    for index, word in enumerate(words):
        if word.deprel in _PARTICLES and 0 <= word.head < index and words[word.head].upos == "VERB":
            if word.deprel == "compound:prt" or word.head not in found:
                found[word.head] = word.lemma
        elif word.upos == "ADP" and index and words[index - 1].upos == "VERB":
            found.setdefault(index - 1, word.lemma)
    return found


def learn_lexicon(sentences: Iterable[tuple[int, Sequence[Word], Gold]]) -> dict[str, Any]:
    """From each sentence's fold, words and gold fragments."""
    counts: dict[str, dict[Spec, list[int]]] = defaultdict(lambda: defaultdict(lambda: [0] * FOLDS))
    classes: dict[str, dict[Shape, set[str]]] = defaultdict(lambda: defaultdict(set))
    phrases: list[tuple[int, list[str], set[tuple[int, int]]]] = []
    for fold, words, gold in sentences:
        for key, spec in _sightings(words, gold):
            counts[key][spec][fold] += 1
        for start, end, (core, others), _ in gold.spans:
            if core[0] == NAME:
                for key in name_classes(words[start:end]):
                    classes[key][others].add(f"{fold}{core}" if key.startswith("name ") else core)
            elif end - start == 1 and others:
                word = words[start]
                classes[class_of(word.text, word.xpos, word.entity)][others].add(without_sense(core))
        phrases.append((fold, [word.lemma for word in words], {span[:2] for span in gold.spans}))
    _count_plain_uses(counts, phrases)
    numbers = {others: None for specs in counts.values() for _, others in specs}
    places = {others: place for place, others in enumerate(numbers)}
    return {
        "shapes": list(places),
        "entries": {
            key: [[core, places[others], folds] for (core, others), folds in specs.items()]
            for key, specs in counts.items()
        },
        "classes": {key: usual for key, shapes in classes.items() if (usual := _usual(key, shapes, places))},
    }


def _sightings(words: Sequence[Word], gold: Gold) -> Iterator[tuple[str, Spec]]:
    particles = particles_of(words)
    covered: set[int] = set()
    for start, end, spec, _ in gold.spans:
        covered.update(range(start, end))
        key = span_key(words[start:end])
        is_phrasal = end - start == 1 and f"-{particles.get(start)}-" in spec[0]
        yield f"{key}-{particles[start]}" if is_phrasal else key, spec
    yield from ((word.lemma, NOTHING) for index, word in enumerate(words) if index not in covered)


def _count_plain_uses(
    counts: dict[str, dict[Spec, list[int]]], phrases: Iterable[tuple[int, list[str], set[tuple[int, int]]]]
) -> None:
    """How often the words of an entry for several stand together without being one span."""
    firsts = {key.partition(" ")[0] for key in counts if " " in key}
    for fold, lemmas, spans in phrases:
        for start in (index for index, lemma in enumerate(lemmas) if lemma in firsts):
            for end in range(start + 2, min(start + LONGEST, len(lemmas)) + 1):
                if (start, end) not in spans and (key := " ".join(lemmas[start:end])) in counts:
                    counts[key][NOTHING][fold] += 1


def _usual(key: str, shapes: Mapping[Shape, set[str]], places: Mapping[Shape, int]) -> list[int]:
    least = 2 if key.startswith("name") else _CLASS_CORES
    ranked = Counter({others: len(cores) for others, cores in shapes.items()}).most_common(_CLASS_SHAPES)
    return [places[others] for others, count in ranked if count >= least]


def without_folds(content: Mapping[str, Any]) -> dict[str, Any]:
    """For a model, which needs only the totals."""
    entries = content["entries"].items()
    return {**content, "entries": {key: [[*row[:2], [sum(row[2])]] for row in rows] for key, rows in entries}}


def checked_shape(others: Shape) -> Shape:
    """ValueError unless each node hangs from an earlier one, by a role that can be written."""
    check_texts([text for _, *texts in others for text in texts], "the lexicon's shapes")
    for node, (parent, role, label) in enumerate(others, 1):
        if node >= MOST_NODES or parent not in range(SIBLING, node) or not ROLE.fullmatch(role) or not label:
            raise ValueError("a shape in the lexicon is no tree")
    return others


class Lexicon:
    def __init__(self, content: Mapping[str, Any]) -> None:
        self._shapes = [checked_shape(as_shape(others)) for others in content["shapes"]]
        self._entries: dict[str, list[list[Any]]] = content["entries"]
        self._classes = {
            key: [self._shapes[place] for place in usual] for key, usual in content["classes"].items()
        }
        rows = [row for rows in self._entries.values() for row in rows]
        check_texts([core for core, _, _ in rows], "the lexicon's concepts")
        check_types([count for _, _, folds in rows for count in folds], "the lexicon's counts", int)
        if not {place for _, place, _ in rows} <= set(range(len(self._shapes))):
            raise ValueError("an entry of the lexicon has no shape")
        phrases = (key.split(" ") for key in self._entries if " " in key)
        self.openings = {" ".join(lemmas[:end]) for lemmas in phrases for end in range(1, len(lemmas))}
        """The runs of lemmas that begin an entry for more words."""
        self.uses: Counter[str] = Counter()
        """Of each frame, in all folds."""
        for core, _, folds in rows:
            if core and kind_of(core) == "frame":
                self.uses[core] += sum(folds)

    def __contains__(self, key: str) -> bool:
        return key in self._entries

    def seen(self, key: str, without: int | None) -> list[tuple[Spec, int]]:
        """With their counts outside one fold, the most frequent first."""
        counted = []
        for core, place, folds in self._entries.get(key, ()):
            if (count := sum(folds) - (0 if without is None else folds[without])) > 0:
                counted.append(((core, self._shapes[place]), count))
        counted.sort(key=_COUNT, reverse=True)
        return counted

    def usual(self, key: str) -> list[Shape]:
        return self._classes.get(key, [])
