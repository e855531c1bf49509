"""What the annotator can tell of a word without its sentence. Most words recur, so it is remembered."""

from collections.abc import Iterable, Mapping
from functools import partial

from amrbatch.text.learned.lemmas import Lemmatiser
from amrbatch.text.learned.lexicon import entry_of
from amrbatch.text.learned.memo import Memo
from amrbatch.text.learned.names import NameTagger
from amrbatch.text.learned.part import word_of
from amrbatch.text.learned.tagger import Tagger
from amrbatch.text.learned.words import Word, Words

Column = tuple[str, ...]


class Vocabulary:
    """Each method needs at least one word."""

    def __init__(
        self, lexicon: Mapping[str, str], tagger: Tagger, lemmatiser: Lemmatiser, names: NameTagger | None
    ) -> None:
        self._untagged = Memo(partial(_untagged, lexicon, tagger, names))
        self._tagged = Memo(partial(_tagged, tagger, lemmatiser))

    def look_up(self, forms: Iterable[str]) -> tuple[Words, tuple[bytes, ...]]:
        """The table of the words, and the tagger's options for each."""
        words, options = zip(*map(self._untagged.__getitem__, forms), strict=True)
        return Words(words), options

    def spell_out(self, forms: Iterable[str], tags: bytes) -> tuple[Column, Column, Column]:
        """The UPOS, the XPOS and the lemma of each word, given what the tagger chose."""
        upos, xpos, lemmas = zip(*map(self._tagged.__getitem__, zip(forms, tags, strict=True)), strict=True)
        return upos, xpos, lemmas


def _untagged(
    lexicon: Mapping[str, str], tagger: Tagger, names: NameTagger | None, form: str
) -> tuple[Word, bytes]:
    entry = entry_of(lexicon, form)
    return (names.word_of if names else word_of)(form, entry), tagger.options(entry)


def _tagged(tagger: Tagger, lemmatiser: Lemmatiser, word: tuple[str, int]) -> tuple[str, str, str]:
    form, tag = word
    upos, xpos = tagger.tags[tag]
    return upos, xpos, lemmatiser.lemma(form, upos, xpos)
