"""How far apart two words are in the dependency tree."""

from collections.abc import Sequence

from amrbatch.amr.word import Word
from amrbatch.text.sentence import ROOT


def tree_distance(words: Sequence[Word], first: int, second: int) -> int:
    steps_up: dict[int, int] = {}
    while first != ROOT:
        steps_up[first] = len(steps_up)
        first = words[first].head
    steps = 0
    while second not in steps_up:
        second = words[second].head
        steps += 1
    return steps + steps_up[second]
