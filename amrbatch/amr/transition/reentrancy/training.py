"""Learning from the parser's own trees. An edit is right if it raises Smatch, so no alignment is needed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from amrbatch.amr.examples import Example
from amrbatch.amr.graph import Graph, invert
from amrbatch.amr.parser import Parse
from amrbatch.amr.smatch import score_triples
from amrbatch.amr.transition.reentrancy.draft import Draft
from amrbatch.amr.transition.reentrancy.linker import Linker, edit
from amrbatch.amr.transition.reentrancy.questions import ANSWERS, BITS, MERGE, Question, ask
from amrbatch.amr.transition.task import TransitionTask
from amrbatch.amr.triples import triples
from amrbatch.learn.mixture import Classifiers
from amrbatch.learn.online import Online
from amrbatch.learn.weights import Weights, table_size

EPOCHS = 4
RATE = 0.2  # AdaGrad's

Marked = tuple[Question, list[list[int]]]
"""A question, and for each of its answers the targets that are right."""


class MarkTree:
    """The work unit: from an example to the marked questions about the parser's tree."""

    def __init__(self, task: TransitionTask, weights: Classifiers) -> None:
        self._task = task
        self._weights = weights

    def __call__(self, index: int, record: Mapping[str, Any]) -> dict[str, Any]:
        _, _, gold, words = Example.unpack(record)
        return {"questions": mark(self._task.parse(words, self._weights), gold)}


def mark(tree: Parse, gold: Graph) -> list[Marked]:
    """Right merges are made as they are found, so that a link may go to any mention."""
    wanted = triples(gold)
    fillers = {(role, gold.nodes[target].label) for _, role, target in gold.edges}
    fillers |= {(invert(role), gold.nodes[source].label) for source, role, _ in gold.edges}

    def matches(draft: Draft) -> int:
        return score_triples(triples(draft.finish()[0]), wanted).matches

    draft, marked = Draft(tree.graph), []
    questions = ask(tree)
    before = matches(draft) if questions else 0

    def is_right(question: Question, answer: int, target: int) -> bool:
        label = tree.graph.nodes[draft.referent(target)].label
        if answer != MERGE and (ANSWERS[answer], label) not in fillers:
            return False  # which spares most of the searches
        trial = draft.copy()
        # To merge like with like is right if no match is lost, since the graph gets smaller.
        is_alike = answer == MERGE and label == tree.graph.nodes[question.node].label
        return edit(trial, question, answer, target) and matches(trial) + is_alike > before

    for question in questions:
        right = [
            [target for target in question.targets if is_right(question, answer, target)]
            for answer in question.answers
        ]
        marked.append((question, right))
        if MERGE in question.answers and right[0]:
            draft.merge(question.node, right[0][0])
            before = matches(draft)
    return marked


def learn(sentences: Iterable[Iterable[Marked]], start: Linker | None = None) -> Weights:
    """Logistic regression, with one step of AdaGrad for each sentence."""
    zeros = Weights(np.zeros(table_size(BITS), np.float32))
    learner = Online("adagrad", RATE, start.weights if start else zeros, zeros)
    linker = Linker(learner.weights)
    for marked in sentences:
        gradient: dict[int, float] = defaultdict(float)
        for fields, rights in marked:
            question = Question(*fields)
            for (answer, chances), right in zip(linker.chances(question), rights, strict=True):
                for target, places, chance in zip(question.targets, question.places, chances, strict=True):
                    error = (1 / len(right) if target in right else 0) - chance
                    for place in places:
                        gradient[place + answer] += error
        learner.add_vector(gradient)
        learner.update(0)
    return learner.weights
