"""The tags that each word had in training.

A word's entry is a string: the numbers of its usual tags, the commonest first. A frequent word gets no tag
that it never had, so all of its tags follow after `=`. The entry of an unknown word begins with `?`, and
tells of a known word that differs only in its ending.

>>> lexicon = learn_lexicon([("Walk", 4), ("walk", 7), ("walk", 7)])
>>> look_up(lexicon, ["WALK", "walked", "ran"])
['7 4', '?ed 7', '?']
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from amrbatch.text.learned.words import plain

_FREQUENT = 40
_LEAST_SHARE = 0.03  # of a word's uses, for a tag to count as usual
_ENDINGS = (
    *(("s", ""), ("es", ""), ("ies", "y"), ("ed", "e"), ("ed", ""), ("ied", "y"), ("ing", "e"), ("ing", "")),
    *(("ly", ""), ("er", ""), ("er", "e"), ("est", ""), ("est", "e"), ("", "s"), ("", "ed"), ("", "d")),
)


class Entry(NamedTuple):
    likely: str
    tags: str
    options: bytes  # empty where any tag will do


def learn_lexicon(tagged: Iterable[tuple[str, int]]) -> dict[str, str]:
    counts: dict[str, Counter[int]] = defaultdict(Counter)
    for (word, tag), count in Counter(tagged).items():
        counts[plain(word).lower()][tag] += count
    return {word: _entry(counts[word]) for word in sorted(counts)}


def _entry(counts: Counter[int]) -> str:
    total = counts.total()
    ranked = sorted(counts, key=lambda tag: (-counts[tag], tag))
    usual = " ".join(str(tag) for tag in ranked if tag == ranked[0] or counts[tag] >= _LEAST_SHARE * total)
    return f"{usual}={' '.join(map(str, sorted(counts)))}" if total >= _FREQUENT else usual


def look_up(lexicon: Mapping[str, str], words: Iterable[str]) -> list[str]:
    return [entry_of(lexicon, word) for word in words]


def entry_of(lexicon: Mapping[str, str], word: str) -> str:
    key = plain(word).lower()
    return lexicon.get(key) or _guess(lexicon, key)


def _guess(lexicon: Mapping[str, str], word: str) -> str:
    for ending, restored in _endings_with(word[-1:]):
        if word.endswith(ending) and (entry := lexicon.get(word.removesuffix(ending) + restored)):
            return f"?{ending or '-' + restored} {read_entry(entry).likely}"
    return "?"


@lru_cache(maxsize=2**8)
def _endings_with(last_letter: str) -> list[tuple[str, str]]:
    return [pair for pair in _ENDINGS if pair[0][-1:] in ("", last_letter)]


@lru_cache(maxsize=2**13)
def read_entry(entry: str) -> Entry:
    """
    >>> read_entry("7 4=4 7 9")
    Entry(likely='7', tags='4 7', options=b'\\x04\\x07\\t')
    """
    if entry.startswith("?"):
        return Entry("?", entry, b"")
    usual, _, options = entry.partition("=")
    tags = usual.split()
    return Entry(tags[0], " ".join(sorted(tags)), bytes(map(int, options.split())))
