"""The candidate fragments that start at each word of a sentence, from the lexicon and from the rules."""

import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from amrbatch.amr.concepts.gold import head_of, name_of
from amrbatch.amr.concepts.guesses import Guess, Guesser
from amrbatch.amr.concepts.lexicon import LONGEST, Lexicon, class_of, name_classes, particles_of, span_key
from amrbatch.amr.concepts.pieces import NAME, NOTHING, Shape, Spec, general, kind_of, shape
from amrbatch.amr.labels import NUMBER
from amrbatch.amr.preprocess import Word
from amrbatch.learn.hashing import hash_text
from amrbatch.sdp.nodes import OWN_TRAITS

_ROW = struct.Struct(f"<{2 + len(OWN_TRAITS)}I")
_MOST_SEEN = 10
_LEAST_SHARE = 0.004
_SURE = 30  # sightings of a word, after which the rules have nothing to add
_WORD_SHAPES = 4  # of its class
_NAME_SHAPES = 10
_NAME_QUOTAS = (2, 2, 4, 8, 10)  # the most that are taken from each of a name's classes
_NAME_TYPES = {"PER": ["person"], "LOC": ["city", "country"], "ORG": ["company", "organization"]}
_NOMINAL = ("PROPN", "NOUN", "ADJ", "X")
_CACHED = 1 << 16


class Options(NamedTuple):
    """Candidates with one start. A row has the span's length, its head's offset, and the `OWN_TRAITS`."""

    specs: tuple[Spec, ...]
    rows: bytes


def row_of(
    spec: Spec, evidence: tuple[str, str, str], length: int = 1, head: int = 0, extent: str = ""
) -> bytes:
    """`evidence` is the candidate's source, its share of the word's sightings, and their number."""
    return _ROW.pack(length, head, *_traits(spec), *map(hash_text, (*evidence, f"{min(length, 4)}{extent}")))


@lru_cache(_CACHED)
def _traits(spec: Spec) -> tuple[int, ...]:
    core, others = spec[0], str(spec[1])
    kind = kind_of(core) if core else ""
    concept, sense = general(core) if core else "", core[-3:] if kind == "frame" else kind
    return tuple(map(hash_text, (f"{concept} {others}", kind, others, f"{kind} {others}", sense, concept)))


def _bin(count: float) -> str:
    return str(min(int(count).bit_length(), 6))


class Lookup:
    """`content` has the `lexicon` and the `frames`. The caches are safe for threads."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._content = content
        self._lexicon = Lexicon(content["lexicon"])
        self._guesser = Guesser(self._lexicon, content["frames"])
        self._of_word = lru_cache(_CACHED)(self._word_options)
        self._of_span = lru_cache(_CACHED)(self._span_options)

    def __reduce__(self) -> tuple[type, tuple[Mapping[str, Any]]]:
        return Lookup, (self._content,)

    def options(self, words: Sequence[Word], without: int | None = None) -> list[Options]:
        """The first of each word's is NOTHING. `without` is a fold of the lexicon."""
        particles, lexicon = particles_of(words), self._lexicon
        found = []
        spans: dict[tuple[int, int], str | None] = {}
        for start, word in enumerate(words):
            text, _, _, lemma, upos, _, entity, *_ = word
            found.append(
                self._of_word(text, lemma, upos, entity, class_of(word), particles.get(start), without)
            )
            if lemma in lexicon.firsts:
                for end in range(start + 2, min(start + LONGEST, len(words)) + 1):
                    if (lemma := f"{lemma} {words[end - 1].lemma}") in lexicon:
                        spans[start, end] = None
        spans.update(self._name_spans(words, without))
        for (start, end), extent in spans.items():
            span = words[start:end]
            name = extent and (name_of(span), extent, *name_classes(span))
            more = self._of_span(span_key(span), len(span), head_of(words, start, end) - start, name, without)
            found[start] = Options(found[start].specs + more.specs, found[start].rows + more.rows)
        return found

    def _name_spans(
        self, words: Sequence[Word], without: int | None
    ) -> Iterator[tuple[tuple[int, int], str]]:
        """Each begins or ends a run of words that may be in a name, and comes with which it does."""
        inside = [self._may_be_name(word, index, without) for index, word in enumerate(words)] + [False]
        start = 0
        for end in range(1, len(words) + 1):
            is_link = (
                end + 1 < len(words)
                and words[end].lemma in ("of", "&")
                and inside[end + 1]
                and inside[end - 1]
            )
            if not inside[start]:
                start = end
            elif not inside[end] and not (is_link and words[end + 1].text[:1].isupper()):
                cuts = [cut for cut in range(start + 1, end) if inside[cut]]
                spans = [(start, end), *((cut, end) for cut in cuts)]
                spans += [(start, cut) for cut in range(start + 1, end) if inside[cut - 1]]
                spans += [(cut, cut + 1) for cut in cuts]
                for first, last in spans:
                    if last - first <= LONGEST:
                        yield (first, last), f"{first == start} {last == end}"
                start = end

    def _may_be_name(self, word: Word, index: int, without: int | None) -> bool:
        if not word.text[:1].isalpha():
            return False
        if word.upos == "PROPN" or word.entity != "O":
            return True
        if word.text[0].isupper() and index:
            return word.upos in _NOMINAL
        return word.upos in ("NOUN", "X") and not (
            self._guesser.frames_of(word.lemma) or self._is_known(word.lemma, without)
        )

    def _is_known(self, key: str, without: int | None) -> bool:
        return key in self._lexicon if without is None else bool(self._lexicon.seen(key, without))

    def _word_options(
        self,
        text: str,
        lemma: str,
        upos: str,
        entity: str,
        kin: str,
        particle: str | None,
        without: int | None,
    ) -> Options:
        seen = self._lexicon.seen(lemma, without)
        if NUMBER.fullmatch(text):  # another number is a mistake in the training set
            seen = [each for each in seen if kind_of(each[0][0] or "x") != "number" or each[0][0][1:] == text]
        total = sum(count for _, count in seen)
        guesses = list(self._guesser.guesses(text, lemma, upos, entity, without))
        if particle:
            phrase = f"{lemma}-{particle}"
            guesses += [("seen phrase", spec) for spec, _ in self._lexicon.seen(phrase, without)[:3]]
            guesses += [("phrase", (frame, ())) for frame in self._guesser.frames_of(phrase)[:2]]
        cores = [core for (core, _), _ in seen[:2] if core] or [core for _, (core, _) in guesses[:2]]
        if total >= _SURE and not text[0].isdigit():
            rules = {spec: rule for rule, spec in reversed(guesses)}
            known = dict(seen)
            guesses = [(rule, spec) for spec, rule in rules.items() if "phrase" in rule or spec in known]
            cores = cores[:1] * (seen[0][0] != NOTHING)
        for core in dict.fromkeys(cores):
            if core[0] != NAME:
                guesses += [
                    ("class", (core, others)) for others in [(), *self._lexicon.usual(kin)[:_WORD_SHAPES]]
                ]
        return _options(seen, [("", NOTHING), *guesses])

    def _span_options(
        self, key: str, length: int, head: int, name: tuple[str, ...] | None, without: int | None
    ) -> Options:
        seen = self._lexicon.seen(key, without)
        if name is None:
            return _options(seen, (), length, head)
        core, extent, *classes = name
        guesses: dict[Shape, str] = {}
        for rank, kin in enumerate(classes):
            for others in self._lexicon.usual(kin)[: _NAME_QUOTAS[rank]]:
                if len(guesses) < _NAME_SHAPES:
                    guesses.setdefault(others, f"name {rank}")
        for concept in _NAME_TYPES.get(classes[2].partition(" ")[2], ["thing"]):
            guesses.setdefault(shape(f"0 name-of {concept}"), "name")
        return _options(
            seen, [(rule, (core, others)) for others, rule in guesses.items()], length, head, extent
        )


def _options(
    seen: Sequence[tuple[Spec, int]],
    guesses: Iterable[Guess],
    length: int = 1,
    head: int = 0,
    extent: str = "",
) -> Options:
    """Without an `extent`, which only names have, all that was seen is a candidate too."""
    counts, total = dict(seen), sum(count for _, count in seen)
    rules: dict[Spec, str] = {}
    for rule, spec in guesses:
        rules.setdefault(spec, rule)
    for spec, count in seen[:_MOST_SEEN] if length > 1 or not extent else ():
        if spec != NOTHING and count >= _LEAST_SHARE * total:
            rules.setdefault(spec, "seen")
    rows, cores, sightings = [], {core for core, _ in counts}, _bin(total)
    for spec, rule in rules.items():
        count = counts.get(spec, 0)
        share = f"{8 * count // total} {count == 1}" if count else f"none {spec[0] in cores}"
        rows.append(row_of(spec, (rule, share, sightings), length, head, extent))
    return Options(tuple(rules), b"".join(rows))
