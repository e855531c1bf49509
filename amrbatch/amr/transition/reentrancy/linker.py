"""The classifier: a softmax over the targets of a question and "none"."""

from collections.abc import Iterator, Mapping
from math import exp, fsum
from operator import itemgetter
from typing import Any

from amrbatch.amr.parser import Parse
from amrbatch.amr.transition.reentrancy.draft import Draft
from amrbatch.amr.transition.reentrancy.questions import ANSWERS, BITS, MERGE, VERSION, Question, ask
from amrbatch.learn.mixture import unpack_table
from amrbatch.learn.weights import Weights

# An edge raises F1 if its chance is above half of that F1. A wrong merge loses a triple, so it needs more.
LINK_CHANCE = 0.35
MERGE_CHANCE = 0.5

_ODDS_OF_NONE = 3.0  # so that where nothing was learned, nothing is done
_HIGHEST_SCORE = 50.0


def edit(draft: Draft, question: Question, answer: int, target: int) -> bool:
    """Whether the draft took it."""
    if answer == MERGE:
        return draft.merge(question.node, target)
    return draft.link(question.node, ANSWERS[answer], target, is_reflexive=question.is_reflexive)


class Linker:
    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self._columns = [weights.table[answer:].data for answer in range(len(ANSWERS))]

    def __reduce__(self) -> tuple[type["Linker"], tuple[Weights]]:
        return Linker, (self.weights,)

    def chances(self, question: Question) -> Iterator[tuple[int, list[float]]]:
        """Each answer, with the chance of each target."""
        getters = [itemgetter(*places) for places in question.places]
        for answer in question.answers:
            column = self._columns[answer]
            odds = [exp(min(fsum(get(column)), _HIGHEST_SCORE)) for get in getters]
            total = _ODDS_OF_NONE + fsum(odds)
            yield answer, [each / total for each in odds]

    def complete(self, tree: Parse) -> Parse:
        """Make the likely merges, and then the likely links, the likeliest first."""
        questions = ask(tree)
        chosen = [
            (answer != MERGE, -best, number, answer, question.targets[chances.index(best)])
            for number, question in enumerate(questions)
            for answer, chances in self.chances(question)
            if (best := max(chances)) > (MERGE_CHANCE if answer == MERGE else LINK_CHANCE)
        ]
        if not chosen:
            return tree
        draft = Draft(tree.graph)
        for _, _, number, answer, target in sorted(chosen):
            edit(draft, questions[number], answer, target)
        graph, kept = draft.finish()
        return Parse(graph, tree.words, [tree.word_of[node] for node in kept])


def pack_linker(weights: Mapping[str, Any]) -> dict[str, Any]:
    """From packed weights."""
    return {"version": VERSION, "weights": weights}


def unpack_linker(decoder: Mapping[str, Any]) -> Linker | None:
    """None for a model that makes trees. ValueError if the content does not fit."""
    if "reentrancy" not in decoder:
        return None
    if decoder["reentrancy"]["version"] != VERSION:
        raise ValueError("the reentrancy classifier has features that this version does not know")
    weights = unpack_table(decoder["reentrancy"]["weights"])
    if weights.bits != BITS:
        raise ValueError(f"the reentrancy classifier's table does not have {BITS} bits")
    return Linker(weights)
