"""A rule tokeniser in the conventions of the English Web Treebank. Tokenised text stays as it is.

>>> text = "Dr. Lee can’t e-mail well-known firms (in the U.S.)."
>>> [text[start:end] for start, end in tokenise(text)]
['Dr.', 'Lee', 'ca', 'n’t', 'e-mail', 'well', '-', 'known', 'firms', '(', 'in', 'the', 'U.S.', ')', '.']

The rules read a stand-in for the text, of the same length, in which one character stands for each kind of
character beyond ASCII. Every rule that can fail looks a bounded way ahead, so the time is linear.
"""

import re
import unicodedata
from functools import lru_cache

from amrbatch.text.scanning import scan_plain

Span = tuple[int, int]

VERSION = 1
"""Models record it. A change to the tokens of any text needs a new one, and must keep the old rules too."""

_STAND_INS = {
    "’": "'",
    "´": "'",
    "`": "'",
    "‐": "-",
    "‑": "-",
    "…": "…",
    "\u200b": " ",
    "\ufeff": " ",
    "\u200d": "\u200d",
}
_CAPITAL, _LETTER, _SYMBOL, _FLAG_HALF, _MODIFIER, _JOINER = "É", "é", "¤", "⚑", "\u0301", "\u200d"

_PREFIXES = (
    "anti|arch|bi|co|counter|cross|de|e|eco|ex|hyper|inter|intra|macro|micro|mid|mini|mis|multi|neo|non|over"
    "|post|pre|pro|pseudo|psycho|quasi|re|semi|socio|sub|super|tri|ultra|un|vice"
)
_ABBREVIATIONS = (
    "mrs?|ms|drs?|prof|st|mt|jr|sr|lt|sgt|capt|messrs|inc|corp|ltd|bros|dept|blvd|ave|vs|cf|approx|esp|attn"
    "|jan|feb|apr|aug|sept?|oct|nov|dec|tues?|thurs?|thu|fri|ph\\.d|ft"
)
_CAPITALISED_ABBREVIATIONS = "Co|Col|Gen|Gov|Rev|Reps?|Sen|Rd|Mon|Wed|Jun|Jul|Mar|Univ|Figs?"
_BEFORE_NUMBERS = "nos?|figs?|vol|pp?|ext|sec|ch|eq|sat|sun"
_DOMAINS = "com|org|net|edu|gov|mil|info|biz|io|uk|ca|de|au"
_EXTENSIONS = "docx?|xlsx?|pptx?|pdf|txt|html?|jpe?g|gif|png|zip|exe|csv"
_UNITS = "[ap]m|[kcm]?m|[km]?g|[kmgt]b|k|lbs?|oz|ft|mph|ml|mins?|hrs?|yrs?|hours?|days?|weeks?|years?"

_WORD = rf"[\w{_MODIFIER}{_JOINER}]"
_END = rf"(?!{_WORD})"
_CLITIC = rf"(?i:'(?:s|m|d|ll|re|ve)|n't){_END}"
_TAG_NAME = r"[A-Za-z][\w:-]{0,30}+"
_ATTRIBUTE = rf'{_TAG_NAME}="[^\s"<>]{{0,300}}+"'

_RULES = {
    "markup": rf"@?</?{_TAG_NAME}(?: {_ATTRIBUTE}){{0,12}}+ ?/?>@?",
    "address": r"(?i:(?:https?|ftp|file)://|www\.|mailto:)[^\s<>\"¤…]*[\w/=#]",
    "email": r"\w[\w.+'-]{0,63}+@\w(?:[\w.-]{0,100}\w)?",
    "file": rf"\w[\w.-]{{0,60}}\.(?i:{_DOMAINS}|{_EXTENSIONS}){_END}(?:/[\w/.~%?=&#-]*[\w/])?",
    "escape": r"@[-/:¤]@|(?<!\S)(?:@-|-@)(?!\S)|-[LR][RSC]B-|&(?:[a-z]{2,6}|\#\d{2,5});",
    "handle": r"(?<!\w)[@\#][A-Za-z]\w*",
    "initials": r"(?:[A-Za-z]\.){2,8}(?![A-Za-z]{2})(?:[A-Za-z](?!\w))?",
    "unfinished_initials": r"(?:[A-Z]\.[A-Z]|[ap]\.m|e\.g|i\.e)(?!\w)",
    "abbreviation": (
        rf"(?:(?i:{_ABBREVIATIONS})|{_CAPITALISED_ABBREVIATIONS})\.(?!\.)"
        rf"|(?i:{_BEFORE_NUMBERS})\.(?=\ ?\d)|(?:etc|al|v)\.(?=[,;)]|\ [^A-Z])|[A-HJ-Z]\.(?=\ \S)"
    ),
    "slashed": rf"(?i:w/o(?:ut)?|b/c|[nl]/[ac]|c/o|a/c|24/7){_END}|(?i:w/)|[A-Z]{{1,3}}&[A-Z]{{1,2}}{_END}",
    "phone": r"(?:1-)?(?:\d{3}[-/.])?\d{3}-\d{4}(?!\d)|\d{5}-\d{4}(?!\d)|\d-\d{4}(?!\d)",
    "date": r"\d{1,2}/\d{1,2}/\d{2,4}|\d{4}-\d\d-\d\d|\d\d?-\d\d?-\d{2,4}|9/11",
    "decade": rf"'\d\ds?{_END}(?!')|\d{{1,3}}0's{_END}",
    "number": rf"\d+(?:[.:]\d+|,\d{{3}}(?!\d))+|(?<![\w.])\.\d+|\d{{1,9}}(?=(?i:{_UNITS}){_END})",
    "code": rf"[A-Z]{{1,5}}-\d{{1,4}}{_END}",
    "clitic": rf"{_CLITIC}|(?<!\w)'(?:em|til|tis|cause){_END}",
    "word": rf"(?:(?i:{_PREFIXES})-(?=[^\W\d]|\d{{2,4}}s)){{0,2}}{_WORD}+(?:(?!{_CLITIC})'{_WORD}+)*",
    "emoticon": r"(?:[:;=]-?[()]|[:;]-?[DPp]|<3|\^_*+\^)(?!\w)",
    "stops": r"\.{2,}[?!]*|[.?!…]+",
    "run": r"[-=*_+~]{2,}>?|->|<-(?!-)|<+|>+|\#+|\$+|''|``",
    "emoji": rf"{_FLAG_HALF}{{2}}|\S(?:{_JOINER}[{_SYMBOL}]|[{_MODIFIER}{_JOINER}])*",
}
_TOKEN = re.compile("|".join(f"(?P<{name}>{rule})" for name, rule in _RULES.items()))
_MARKUP = re.compile(rf"@?</?{_TAG_NAME}/?>?@?|{_ATTRIBUTE}/?>?@?|/>@?")
_PIECE = re.compile(r"\S+")
_UNUSUAL = re.compile(r"[^ -~]|(?<=\w)`(?=\w)")

# Words that are two, with a bar where they part.
_FUSED = {
    word.replace("|", ""): word.index("|")
    for word in """
        can|not gon|na wan|na got|ta out|ta lem|me gim|me i|m i|ve do|nt does|nt did|nt ca|nt wo|nt ai|nt
        is|nt are|nt was|nt were|nt have|nt has|nt had|nt could|nt would|nt should|nt that|s what|s there|s
        he|s she|s you|re they|re you|ve
    """.split()
}


def tokenise(text: str) -> list[Span]:
    """The start and end of each token. Only spaces and control characters are in none."""
    if not (text.isascii() and text.isprintable()) or "`" in text:
        text = _UNUSUAL.sub(lambda unusual: _stand_in(unusual[0]), text)
    spans: list[Span] = []
    end = 0
    while (start := scan_plain(text, end, _FUSED, spans)) < len(text):
        match = _TOKEN.match(text, start)
        assert match is not None  # the last rule takes any character
        end, rule = match.end(), match.lastgroup
        if rule == "markup":
            spans += [piece.span() for piece in _PIECE.finditer(text, start, end)]
        elif rule == "word" and (cut := _cut(match[0])):
            spans += [(start, start + cut), (start + cut, end)]
        else:
            spans.append((start, end))
    return spans


def is_markup(token: str) -> bool:
    """Whether a token is an XML tag, or one of the pieces between the spaces of a tag."""
    return _MARKUP.fullmatch(token) is not None


def _cut(word: str) -> int:
    """Where a word falls in two, or 0."""
    lower = word.lower()
    return len(word) - len("n't") if lower.endswith("n't") else _FUSED.get(lower, 0)


@lru_cache(maxsize=2**12)
def _stand_in(character: str) -> str:
    category = unicodedata.category(character)
    if character in _STAND_INS:
        return _STAND_INS[character]
    if character.isspace() or category == "Cc":
        return " "
    if category[0] == "M" or category == "Cf" or "\U0001f3fb" <= character <= "\U0001f3ff":  # skin tones
        return _MODIFIER
    if category[0] == "L":
        return _CAPITAL if character.isupper() else _LETTER
    if category[0] == "N":
        return "0"
    return _FLAG_HALF if "\U0001f1e6" <= character <= "\U0001f1ff" else _SYMBOL
