"""Whether a word and a label may be forms of one stem."""

from collections.abc import Iterable
from functools import lru_cache

from rapidfuzz.distance import Prefix

from amrbatch.amr.align.english import DEMONYMS, NEGATIVE_PREFIXES, PRONOUNS, SUFFIXES
from amrbatch.amr.remembering import remembered
from amrbatch.amr.word import Word

SHARED_PREFIX = 4


def spells(word: Word, part: str) -> bool:
    """Whether the word is that part of a concept such as `at-all`."""
    form = word.text.lower()
    return part in (form, word.lemma, form.removesuffix("s"))


def looks_like(label: str, form: str) -> bool:
    shared = Prefix.similarity(label, form)
    return label == form or shared >= SHARED_PREFIX or form in DEMONYMS.get(label, ())


@remembered(1 << 14)
def sources(form: str) -> list[str]:
    """What a word may be derived from, by a negative prefix, up to two suffixes, or a hyphen."""
    forms = [form, *form.split("-")] if "-" in form else [form]
    if form.startswith(NEGATIVE_PREFIXES):
        forms += [form.removeprefix(prefix) for prefix in NEGATIVE_PREFIXES if form.startswith(prefix)]
    once = _without_suffixes(forms)
    found = dict.fromkeys(forms + once + _without_suffixes(once))
    return [source for source in found if len(source) > 2 and source not in PRONOUNS]


@lru_cache(maxsize=1 << 10)
def _suffixes_of(last_two: str) -> list[tuple[str, list[str]]]:
    """Those that a word which ends so may have, each with what may take its place."""
    return [
        (suffix, [ending.strip(".") for ending in endings])
        for suffix, endings in SUFFIXES.items()
        if last_two.endswith(suffix[-2:])
    ]


def _without_suffixes(forms: Iterable[str]) -> list[str]:
    found = []
    for form in forms:
        for suffix, endings in _suffixes_of(form[-2:]):
            if form.endswith(suffix) and len(form) > len(suffix) + 1:
                stem = form.removesuffix(suffix)
                found += [stem + ending for ending in endings]
                if stem[-1] == stem[-2]:
                    found.append(stem[:-1])
    return found
