"""The candidate fragments that start at each word of a sentence, from the lexicon and from the rules."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from amrbatch.amr.concepts.gold import head_of, name_of
from amrbatch.amr.concepts.guesses import Guesser
from amrbatch.amr.concepts.lexicon import LONGEST, Lexicon, class_of, name_classes, particles_of, span_key
from amrbatch.amr.concepts.options import Options, options_of
from amrbatch.amr.concepts.pieces import NAME, NOTHING, Shape, kind_of, shape
from amrbatch.amr.labels import NUMBER
from amrbatch.amr.word import Word

_SURE = 30  # sightings of a word, after which the rules have nothing to add
_WORD_SHAPES = 4  # of its class
_NAME_SHAPES = 10
_NAME_QUOTAS = (2, 2, 4, 8, 10)  # the most that are taken from each of a name's classes
_NAME_TYPES = {"PER": ["person"], "LOC": ["city", "country"], "ORG": ["company", "organization"]}
_NOMINAL = ("PROPN", "NOUN", "ADJ", "X")
_CACHED = 1 << 16


class Lookup:
    """`content` has the `lexicon` and the `frames`. The caches are safe for threads."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._content = content
        self._lexicon = Lexicon(content["lexicon"])
        self._guesser = Guesser(self._lexicon, content["frames"])
        self._of_word = lru_cache(_CACHED)(self._word_facts)
        self._of_span = lru_cache(_CACHED)(self._span_options)

    def __reduce__(self) -> tuple[type, tuple[Mapping[str, Any]]]:
        return Lookup, (self._content,)

    def options(self, words: Sequence[Word], without: int | None = None) -> list[Options]:
        """The first of each word's is NOTHING. `without` is a fold of the lexicon."""
        particle_of, of_word, lexicon = particles_of(words).get, self._of_word, self._lexicon
        found = []
        spans: dict[tuple[int, int], str | None] = {}
        inside = []
        for start, (text, _, _, lemma, upos, xpos, entity, _, _, _, _) in enumerate(words):
            options, may_be_name = of_word(text, lemma, upos, xpos, entity, particle_of(start), without)
            found.append(options)
            inside.append(may_be_name[start > 0])
            end = start + 1
            while lemma in lexicon.openings and end < min(start + LONGEST, len(words)):
                lemma, end = f"{lemma} {words[end].lemma}", end + 1
                if lemma in lexicon:
                    spans[start, end] = None
        if any(inside):
            spans.update(_name_spans(words, [*inside, False]))
        for (start, end), extent in spans.items():
            span = words[start:end]
            name = extent and (name_of(span), extent, *name_classes(span))
            more = self._of_span(span_key(span), len(span), head_of(words, start, end) - start, name, without)
            found[start] = Options(found[start].specs + more.specs, found[start].rows + more.rows)
        return found

    def _word_facts(
        self,
        text: str,
        lemma: str,
        upos: str,
        xpos: str,
        entity: str,
        particle: str | None,
        without: int | None,
    ) -> tuple[Options, tuple[bool, bool]]:
        """Its options, and whether it may be in a name as the first word of a sentence and as a later one."""
        options = self._word_options(
            text, lemma, upos, entity, class_of(text, xpos, entity), particle, without
        )
        if not text[:1].isalpha():
            return options, (False, False)
        if upos == "PROPN" or entity != "O":
            return options, (True, True)
        is_strange = upos in ("NOUN", "X") and not (
            self._guesser.frames_of(lemma) or self._is_known(lemma, without)
        )
        return options, (is_strange, upos in _NOMINAL if text[0].isupper() else is_strange)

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
        total = sum([count for _, count in seen])
        guesses = self._guesser.guesses(text, lemma, upos, entity, without)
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
        return options_of(seen, [("", NOTHING), *guesses])

    def _span_options(
        self, key: str, length: int, head: int, name: tuple[str, ...] | None, without: int | None
    ) -> Options:
        seen = self._lexicon.seen(key, without)
        if name is None:
            return options_of(seen, (), length, head)
        core, extent, *classes = name
        guesses: dict[Shape, str] = {}
        for rank, kin in enumerate(classes):
            for others in self._lexicon.usual(kin)[: _NAME_QUOTAS[rank]]:
                if len(guesses) < _NAME_SHAPES:
                    guesses.setdefault(others, f"name {rank}")
        for concept in _NAME_TYPES.get(classes[2].partition(" ")[2], ["thing"]):
            guesses.setdefault(shape(f"0 name-of {concept}"), "name")
        return options_of(
            seen, [(rule, (core, others)) for others, rule in guesses.items()], length, head, extent
        )


def _name_spans(words: Sequence[Word], inside: Sequence[bool]) -> Iterator[tuple[tuple[int, int], str]]:
    """Each begins or ends a run of words that may be `inside` a name, and comes with which it does."""
    start = 0
    for end in range(1, len(words) + 1):
        is_link = (
            end + 1 < len(words) and words[end].lemma in ("of", "&") and inside[end + 1] and inside[end - 1]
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
