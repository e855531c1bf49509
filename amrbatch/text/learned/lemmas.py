"""The lemmatiser: rules for endings, learned for each tag, and a table of the words that they get wrong.

>>> seen = [("cities", "city"), ("cats", "cat"), ("dogs", "dog")]
>>> lemmatiser = Lemmatiser(learn_lemmas((word, "NOUN", "NNS", lemma) for word, lemma in seen))
>>> [lemmatiser.lemma(word, "NOUN", "NNS") for word in ("Parties", "hats", "geese")]
['party', 'hat', 'goose']
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from os.path import commonprefix
from typing import Any

from amrbatch.text.learned.irregular import irregular_forms
from amrbatch.text.learned.words import plain

Rule = tuple[str, str]
"""The ending to take off, and the one to put on."""

_LONGEST_ENDING = 5
_LONGEST_EDIT = 4
_LEAST_SHARE = 0.02  # of the words with an ending, for a rule to be tried on it
_INFLECTED = frozenset({"NNS", "NNPS", "VBD", "VBG", "VBN", "VBZ", "JJR", "JJS", "RBR", "RBS", "_"})


class Lemmatiser:
    """`content` comes from `learn_lemmas`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._exceptions: dict[str, str] = content["exceptions"]
        self._rules: dict[str, list[Rule]] = content["rules"]
        self._known = frozenset(content["known"])

    def lemma(self, word: str, upos: str, xpos: str) -> str:
        word = plain(word)
        key = f"{upos} {xpos} {word if upos == 'PROPN' else word.lower()}"
        return self._exceptions.get(key) or self._by_rule(word, upos, xpos)

    def _by_rule(self, word: str, upos: str, xpos: str) -> str:
        """By the first rule that gives a known lemma, or else by the best rule of the longest ending."""
        word = _cased(word, upos)
        if xpos not in _INFLECTED:
            return word
        guesses = [
            word.removesuffix(old) + new
            for size in range(min(len(word) - 1, _LONGEST_ENDING), 0, -1)
            for old, new in self._rules.get(f"{upos} {xpos} {word[-size:]}", ())
        ]
        known = (guess for guess in guesses if guess != word and f"{upos} {guess}" in self._known)
        return next(known, guesses[0] if guesses else word)


def _cased(word: str, upos: str) -> str:
    return word if upos == "PROPN" else word.lower()


def learn_lemmas(tokens: Iterable[tuple[str, str, str, str]]) -> dict[str, Any]:
    """From the form, UPOS, XPOS and lemma of each token of a treebank, to plain data."""
    seen: dict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    for word, upos, xpos, lemma in tokens:
        if lemma != "_":
            seen[_cased(plain(word), upos), upos, xpos][lemma] += 1
    lemmas = {key: counts.most_common(1)[0][0] for key, counts in sorted(seen.items())}
    content = {
        "rules": _learn_rules(lemmas),
        "known": sorted({f"{upos} {lemma}" for (_, upos, _), lemma in lemmas.items() if upos != "NUM"}),
        "exceptions": {},
    }
    by_rule = Lemmatiser(content).lemma
    exceptions = {
        f"{upos} {xpos} {word}": lemma
        for (word, upos, xpos), lemma in (irregular_forms() | lemmas).items()
        if by_rule(word, upos, xpos) != lemma
    }
    return content | {"exceptions": exceptions}


def _learn_rules(lemmas: Mapping[tuple[str, str, str], str]) -> dict[str, list[Rule]]:
    """The rules of each tag and ending, the one that serves most distinct words first."""
    counts: dict[str, Counter[Rule]] = defaultdict(Counter)
    irregular = irregular_forms()
    for (word, upos, xpos), lemma in lemmas.items():
        stem = len(commonprefix([word, lemma]))
        old, new = word[stem:], lemma[stem:]
        is_regular = (
            len(old) <= _LONGEST_EDIT and len(new) <= len(old) and (word, upos, xpos) not in irregular
        )
        if xpos in _INFLECTED and stem and is_regular:
            for size in range(max(len(old), 1), min(len(word) - 1, _LONGEST_ENDING) + 1):
                counts[f"{upos} {xpos} {word[-size:]}"][old, new] += 1
    return {
        key: [rule for rule, count in rules.most_common() if count >= _LEAST_SHARE * rules.total()]
        for key, rules in counts.items()
        if rules.total() > 1 or len(key.rpartition(" ")[2]) <= 3
    }
