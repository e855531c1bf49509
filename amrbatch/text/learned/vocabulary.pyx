"""What the annotator can tell of a word without its sentence. Most words recur, so it is remembered."""

cimport cython
from libc.stdint cimport uint32_t

from amrbatch.learn.hashing cimport hash_text
from amrbatch.text.learned.words cimport LEMMA, UPOS, XPOS, Words, row_of

from functools import partial

from amrbatch.text.learned.lexicon import entry_of
from amrbatch.text.learned.memo import Memo
from amrbatch.text.learned.part import word_of
from amrbatch.text.sentence import Token


@cython.final
@cython.no_gc
cdef class Reading:
    """A form with one pair of tags."""

    cdef str lemma, upos, xpos
    cdef uint32_t lemma_hash, upos_hash, xpos_hash

    def __cinit__(self, str lemma not None, str upos not None, str xpos not None):
        self.lemma, self.upos, self.xpos = lemma, upos, xpos
        self.lemma_hash, self.upos_hash, self.xpos_hash = hash_text(lemma), hash_text(upos), hash_text(xpos)


@cython.final
@cython.no_gc
cdef class Form:
    cdef object word
    cdef bytes options  # the tagger's
    cdef dict readings  # by the number of the pair, as they are met

    def __cinit__(self, lexicon, tagger, names, str text):
        entry = entry_of(lexicon, text)
        self.word = (names.word_of if names else word_of)(text, entry)
        self.options, self.readings = tagger.options(entry), {}


@cython.final
cdef class Tagged:
    """A sentence's table of `words`, with their tags and lemmas filled in."""

    cdef readonly Words words
    cdef list texts, readings

    def tokens(self, spans, list entities, list heads, list relations):
        """Each argument has an item for each word."""
        cdef Reading reading
        cdef list tokens = []
        cdef int index
        if not len(spans) == len(entities) == len(heads) == len(relations) == self.words.count:
            raise ValueError("each word needs a span, an entity, a head and a relation")
        for index in range(self.words.count):
            reading = self.readings[index]
            start, end = spans[index]
            tokens.append(tuple.__new__(Token, (
                self.texts[index], start, end, reading.lemma, reading.upos, reading.xpos,
                entities[index], heads[index], relations[index],
            )))
        return tuple(tokens)


class Vocabulary:
    def __init__(self, lexicon, tagger, lemmatiser, names):
        self._forms = Memo(partial(Form, lexicon, tagger, names))
        self._tagger, self._lemmatiser = tagger, lemmatiser

    def tag(self, str text not None, spans, weights):
        """There is at least one span. `weights` are the tagger's."""
        cdef Tagged tagged = Tagged.__new__(Tagged)
        cdef Form form
        cdef Reading reading
        cdef uint32_t* row
        cdef Py_ssize_t index, start, end
        known = self._forms
        tagged.texts, tagged.readings = [text[start:end] for start, end in spans], []
        cdef list forms = [known[each] for each in tagged.texts]
        tagged.words = Words([form.word for form in forms])
        cdef bytes tags = self._tagger.choose(tagged.words, [form.options for form in forms], weights)
        for index, form in enumerate(forms):
            tag = tags[index]
            reading = form.readings.get(tag)
            if reading is None:
                upos, xpos = self._tagger.tags[tag]
                lemma = self._lemmatiser.lemma(tagged.texts[index], upos, xpos)
                reading = form.readings[tag] = Reading(lemma, upos, xpos)
            tagged.readings.append(reading)
            row = row_of(tagged.words, index)
            row[<int>LEMMA], row[<int>UPOS] = reading.lemma_hash, reading.upos_hash
            row[<int>XPOS] = reading.xpos_hash
        return tagged
