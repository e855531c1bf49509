# cython: boundscheck=True, wraparound=True
"""The candidate fragments that start at each word of a sentence, from the lexicon and from the rules."""

cimport cython

from amrbatch.amr.concepts.guesses cimport Guesser

from amrbatch.amr.concepts.gold import head_of, name_of
from amrbatch.amr.concepts.lexicon import LONGEST, Lexicon, class_of, name_classes, particles_of, span_key
from amrbatch.amr.concepts.options import Options, options_of
from amrbatch.amr.concepts.pieces import NAME, NOTHING, kind_of, shape
from amrbatch.amr.labels import NUMBER
from amrbatch.amr.remembering import remembered

_SURE = 30  # sightings of a word, after which the rules have nothing to add
_WORD_SHAPES = 4  # of its class
_NAME_SHAPES = 10
_NAME_QUOTAS = (2, 2, 4, 8, 10)  # the most that are taken from each of a name's classes
_NAME_TYPES = {"PER": ["person"], "LOC": ["city", "country"], "ORG": ["company", "organization"]}
_NOMINAL = ("PROPN", "NOUN", "ADJ", "X")
_WORDS_REMEMBERED = 1 << 15
_SPANS_REMEMBERED = 1 << 12  # a name recurs within its text, and seldom after it


@cython.final
cdef class Lookup:
    """`content` has the `lexicon` and the `frames`. The caches are safe for threads."""

    cdef object content, lexicon, of_word, of_span
    cdef Guesser guesser

    def __cinit__(self, content):
        self.content = content
        self.lexicon = Lexicon(content["lexicon"])
        self.guesser = Guesser(self.lexicon, content["frames"])
        self.of_word = remembered(_WORDS_REMEMBERED)(self._word_facts)
        self.of_span = remembered(_SPANS_REMEMBERED)(self._span_options)

    def __reduce__(self):
        return Lookup, (self.content,)

    def options(self, words, without=None):
        """The first of each word's is NOTHING. `without` is a fold of the lexicon."""
        cdef dict particles = particles_of(words)
        cdef dict spans = {}  # each with its extent, if it may be a name
        cdef list found = [], inside = []
        cdef set openings = self.lexicon.openings
        cdef Py_ssize_t start, end
        for start, word in enumerate(words):
            text, _, _, lemma, upos, xpos, entity = word[:7]
            particle = particles.get(start)
            options, may_be_name = self.of_word(text, lemma, upos, xpos, entity, particle, without)
            found.append(options)
            inside.append(may_be_name[start > 0])
            end = start + 1
            while lemma in openings and end < min(start + LONGEST, len(words)):
                lemma, end = f"{lemma} {words[end].lemma}", end + 1
                if lemma in self.lexicon:
                    spans[start, end] = None
        if any(inside):
            spans.update(_name_spans(words, [*inside, False]))
        for (start, end), extent in spans.items():
            span = words[start:end]
            name = extent and (name_of(span), extent, *name_classes(span))
            more = self.of_span(span_key(span), len(span), head_of(words, start, end) - start, name, without)
            found[start] = Options(found[start].specs + more.specs, found[start].rows + more.rows)
        return found

    def _word_facts(self, str text, str lemma, str upos, str xpos, str entity, str particle, without):
        """Its options, and whether it may be in a name as the first word of a sentence and as a later one."""
        kin = class_of(text, xpos, entity)
        options = self.word_options(text, lemma, upos, entity, kin, particle, without)
        if not text[:1].isalpha():
            return options, (False, False)
        if upos == "PROPN" or entity != "O":
            return options, (True, True)
        is_strange = upos in ("NOUN", "X") and not (
            self.guesser.frames_of(lemma) or self.is_known(lemma, without)
        )
        return options, (is_strange, upos in _NOMINAL if text[0].isupper() else is_strange)

    cdef bint is_known(self, str key, without) except -1:
        return key in self.lexicon if without is None else bool(self.lexicon.seen(key, without))

    cdef word_options(self, str text, str lemma, str upos, str entity, str kin, str particle, without):
        cdef list seen = self.lexicon.seen(lemma, without)
        if NUMBER.fullmatch(text):  # another number is a mistake in the training set
            seen = [each for each in seen if kind_of(each[0][0] or "x") != "number" or each[0][0][1:] == text]
        total = sum([count for _, count in seen])
        guesses = self.guesser.guesses(text, lemma, upos, entity, without)
        if particle:
            phrase = f"{lemma}-{particle}"
            guesses += [("seen phrase", spec) for spec, _ in self.lexicon.seen(phrase, without)[:3]]
            guesses += [("phrase", (frame, ())) for frame in self.guesser.frames_of(phrase)[:2]]
        cores = [core for (core, _), _ in seen[:2] if core] or [core for _, (core, _) in guesses[:2]]
        if total >= _SURE and not text[0].isdigit():
            rules = {spec: rule for rule, spec in reversed(guesses)}
            known = dict(seen)
            guesses = [(rule, spec) for spec, rule in rules.items() if "phrase" in rule or spec in known]
            cores = cores[:1] * (seen[0][0] != NOTHING)
        for core in dict.fromkeys(cores):
            if core[0] != NAME:
                guesses += [
                    ("class", (core, others)) for others in [(), *self.lexicon.usual(kin)[:_WORD_SHAPES]]
                ]
        return options_of(seen, [("", NOTHING), *guesses])

    def _span_options(self, str key, length, head, tuple name, without):
        seen = self.lexicon.seen(key, without)
        if name is None:
            return options_of(seen, (), length, head)
        core, extent, *classes = name
        cdef dict guesses = {}  # the rule of each shape
        for rank, kin in enumerate(classes):
            for others in self.lexicon.usual(kin)[: _NAME_QUOTAS[rank]]:
                if len(guesses) < _NAME_SHAPES:
                    guesses.setdefault(others, f"name {rank}")
        for concept in _NAME_TYPES.get(classes[2].partition(" ")[2], ["thing"]):
            guesses.setdefault(shape(f"0 name-of {concept}"), "name")
        return options_of(
            seen, [(rule, (core, others)) for others, rule in guesses.items()], length, head, extent
        )


def _name_spans(words, list inside):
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
