"""The lemmatiser: rules for endings, learned for each tag, and a table of the words that they get wrong.

>>> seen = [("cities", "city"), ("flies", "fly"), ("cats", "cat"), ("dogs", "dog")]
>>> lemmatiser = Lemmatiser(learn_lemmas((word, "NOUN", "NNS", lemma) for word, lemma in seen))
>>> [lemmatiser.lemma(word, "NOUN", "NNS") for word in ("Parties", "hats", "geese")]
['party', 'hat', 'goose']
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from amrbatch.store.shapes import MAX_NAME, MAX_NAMES, check_lists, check_texts, checked_table
from amrbatch.text.learned.irregular import irregular_forms
from amrbatch.text.learned.words import plain

Rule = tuple[str, str]
"""The ending to take off, and the one to put on."""

_LEAST_WORDS = 2  # that a rule must fit, and that must have an ending, before either is believed
_SHORTEST_STEM = 2
_INFLECTED = frozenset({"NNS", "NNPS", "VBD", "VBG", "VBN", "VBZ", "JJR", "JJS", "RBR", "RBS", "_"})
_SOUNDS = str.maketrans(dict.fromkeys("bcdfghjklmnpqrstvwxyz", "C") | dict.fromkeys("aeiou", "V"))
_GROUPED_DIGITS = re.compile(r"\d{1,3}(?:,\d{3})+(?:\.\d+)?")


class Lemmatiser:
    """`content` comes from `learn_lemmas`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._exceptions = checked_table(content["exceptions"], "the irregular lemmas")
        self._rules: dict[str, list[Rule]] = content["rules"]
        check_lists(self._rules.values(), "the rules for lemmas", MAX_NAMES)
        endings = (end for rules in self._rules.values() for old, new in rules for end in (old, new))
        check_texts(endings, "the rules for lemmas", MAX_NAME)
        self._known = frozenset(content["known"])

    def lemma(self, word: str, upos: str, xpos: str) -> str:
        word = _normal(word, upos)
        exception = self._exceptions.get(f"{upos} {xpos} {word}")
        return exception or (self._by_rule(word, upos, xpos) if xpos in _INFLECTED else word)

    def _by_rule(self, word: str, upos: str, xpos: str) -> str:
        """By the first rule that gives a known lemma, if possible of this UPOS, or else by the first."""
        guesses = []
        family = _family(upos, xpos)
        for ending in _endings(word):
            for old, new in self._rules.get(f"{family} {ending}", ()):
                if word.endswith(old) and len(word) - len(old) + len(new) >= _SHORTEST_STEM:
                    guesses.append(word.removesuffix(old) + new)
                    if old and f"{upos} {guesses[-1]}" in self._known:
                        return guesses[-1]
        nouns = (guess for guess in guesses if guess == f"{guesses[0]}e" and f"NOUN {guess}" in self._known)
        return next(nouns, guesses[0] if guesses else word)


def _normal(word: str, upos: str) -> str:
    word = plain(word)
    if upos == "PROPN":
        return word.capitalize() if word.isalpha() and word.islower() else word
    return word.replace(",", "") if upos == "NUM" and _GROUPED_DIGITS.fullmatch(word) else word.lower()


def _family(upos: str, xpos: str) -> str:
    """The two past forms share their rules."""
    return f"{upos} {'VBD' if xpos == 'VBN' else xpos}"


def _endings(word: str) -> list[str]:
    """Descriptions of how a word ends, the narrowest first. A silent `e` follows from vowels and syllables.

    >>> _endings("choked")
    ['hoked', '1CVked', 'CVked', 'Vked', 'ked', 'ed', 'd']
    """
    size = 4 if word.endswith(("ing", "est")) else 3
    tail, sounds = word[-size:], word[:-size].translate(_SOUNDS)
    syllables = 1 + ("V" in sounds[:-2])
    narrow = [word[-size - 2 :], f"{syllables}{sounds[-2:]}{tail}", sounds[-2:] + tail, sounds[-1:] + tail]
    return narrow + [tail[start:] for start in range(len(tail))]


def learn_lemmas(tokens: Iterable[tuple[str, str, str, str]]) -> dict[str, Any]:
    """From the form, UPOS, XPOS and lemma of each token of a treebank, to plain data."""
    seen: dict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    for word, upos, xpos, lemma in tokens:
        if lemma != "_":
            seen[_normal(word, upos), upos, xpos][lemma] += 1
    lemmas = {key: counts.most_common(1)[0][0] for key, counts in sorted(seen.items())}
    irregular = irregular_forms()
    everything = irregular | lemmas
    content = {
        "rules": _learn_rules({key: lemma for key, lemma in lemmas.items() if key not in irregular}),
        "known": sorted({f"{upos} {lemma}" for (_, upos, _), lemma in everything.items() if upos != "NUM"}),
        "exceptions": {},
    }
    by_rule = Lemmatiser(content).lemma
    exceptions = {
        f"{upos} {xpos} {word}": lemma
        for (word, upos, xpos), lemma in everything.items()
        if by_rule(word, upos, xpos) != lemma
    }
    return content | {"exceptions": exceptions}


def _rule(word: str, lemma: str) -> Rule:
    """
    >>> _rule("tried", "try"), _rule("stopped", "stop")
    (('ied', 'y'), ('pped', 'p'))
    """
    stem = next(size for size in range(len(word), -1, -1) if lemma.startswith(word[:size]))
    if 0 < stem < len(word) - 1 and word[stem] == word[stem - 1]:
        stem -= 1
    return word[stem:], lemma[stem:]


def _learn_rules(lemmas: Mapping[tuple[str, str, str], str]) -> dict[str, list[Rule]]:
    """The rules of each tag and ending, the one that fits most words first. Those of typos fit too few."""
    rules = {key: _rule(key[0], lemma) for key, lemma in lemmas.items() if key[2] in _INFLECTED}
    fits = Counter((upos, rule) for (_, upos, _), rule in rules.items())
    counts: dict[str, Counter[Rule]] = defaultdict(Counter)
    for (word, upos, xpos), rule in rules.items():
        if fits[upos, rule] >= _LEAST_WORDS and word.isalpha():
            for ending in dict.fromkeys(_endings(word)):
                counts[f"{_family(upos, xpos)} {ending}"][rule] += 1
    return {
        key: [rule for rule, _ in found.most_common()]
        for key, found in counts.items()
        if found.total() >= _LEAST_WORDS
    }
