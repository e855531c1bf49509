"""Whether a word and a label may be forms of one stem."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from rapidfuzz.distance import Prefix

from amrbatch.amr.align.english import DEMONYMS, NEGATIVE_PREFIXES, PRONOUNS, SUFFIXES
from amrbatch.amr.word import Word

SHARED_PREFIX = 4


def spells(word: Word, part: str) -> bool:
    """Whether the word is that part of a concept such as `at-all`."""
    form = word.text.lower()
    return part in (form, word.lemma, form.removesuffix("s"))


def looks_like(label: str, form: str) -> bool:
    shared = Prefix.similarity(label, form)
    return label == form or shared >= SHARED_PREFIX or form in DEMONYMS.get(label, ())


@lru_cache(maxsize=1 << 14)
def sources(form: str) -> list[str]:
    """What a word may be derived from, by a negative prefix, up to two suffixes, or a hyphen."""
    forms = [form, *form.split("-")]
    forms += [form.removeprefix(prefix) for prefix in NEGATIVE_PREFIXES if form.startswith(prefix)]
    for _ in range(2):
        forms += [source for derived in forms for source in _without_suffix(derived)]
    return [source for source in dict.fromkeys(forms) if len(source) > 2 and source not in PRONOUNS]


@lru_cache(maxsize=1 << 8)
def _suffixes_ending_in(letter: str) -> list[tuple[str, Sequence[str]]]:
    return [(suffix, endings) for suffix, endings in SUFFIXES.items() if suffix[-1] == letter]


def _without_suffix(form: str) -> Iterable[str]:
    for suffix, endings in _suffixes_ending_in(form[-1:]):
        if form.endswith(suffix) and len(form) > len(suffix) + 1:
            stem = form.removesuffix(suffix)
            yield from (stem + ending.strip(".") for ending in endings)
            if stem[-1] == stem[-2]:
                yield stem[:-1]
