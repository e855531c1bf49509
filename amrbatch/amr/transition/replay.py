"""A roll-in walked again, with its nodes, actions and features in words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from amrbatch.amr.examples import Example
from amrbatch.amr.transition.features import FIXED_TEXTS, ZERO
from amrbatch.amr.transition.model import unpack_task
from amrbatch.amr.transition.views import Stand
from amrbatch.amr.word import Word
from amrbatch.learn.episode import State
from amrbatch.learn.hashing import hash_text
from amrbatch.sdp.context import shape_of

SHARED = -1  # a key that is no action
_NUMBERS = range(ZERO - 256, ZERO + 65536)


class Replayer:
    """`content` has the `lexicon`, `templates` and `clusters` with which the roll-ins were made."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self.task = unpack_task(content)
        self.clusters: Mapping[str, str] = content["clusters"]
        lexicon = content["lexicon"]
        self.strings = {
            hash_text(text): text for text in (*FIXED_TEXTS, *lexicon["labels"], *lexicon["roles"])
        }


class Replay:
    """One sentence. Its methods describe the state to which `follow` has come."""

    def __init__(self, replayer: Replayer, example: Mapping[str, Any]) -> None:
        self.example = Example.unpack(example)
        self._replayer = replayer
        self._episode = replayer.task.episode(example)
        self._state = State(self._episode)
        # A state's result fills in default roles, which must be told from those that were chosen.
        self._roles: dict[tuple[int, str | None], str | None] = {}

    def follow(self, path: Sequence[int]) -> Iterator[tuple[int, int]]:
        """Each step and its action, before that is applied."""
        for step, action in enumerate(path):
            yield step, action
            move = self._episode.explain(self._state, action)
            if move.kind == "NextEdge" and move.beta:
                self._roles[_identity(move.beta)] = move.label
            self._state.apply(action)

    def kind(self, action: int) -> str:
        return self._episode.explain(self._state, action).kind

    def name(self, action: int) -> str:
        move = self._episode.explain(self._state, action)
        if move.kappa:
            return f"{move.kind}({_node(move.kappa)})"
        return f"{move.kind}({move.general}={move.label})" if move.general else str(move)

    def focus(self) -> tuple[str, str | None]:
        """Sigma_0, and beta_0 if there is one."""
        move = self._episode.explain(self._state, self._state.legal()[0])
        return _node(move.sigma), None if move.beta is None else _node(move.beta)

    def tree(self) -> str:
        """A node with no concept yet has its lemma, and an edge with no role yet has `:?`."""
        stands: list[Stand] = self._state.result()
        branches: list[list[str]] = [[] for _ in stands]
        text = ""
        for place, stand in reversed(list(enumerate(stands))):
            text = _node(stand)
            if branches[place]:
                text = f"({text} {' '.join(reversed(branches[place]))})"
            if stand.parent >= 0:
                role = stand.role if self._roles.get(_identity(stand)) == stand.role else "?"
                branches[stand.parent].append(f":{role} {text}")
        return text

    def features(self) -> dict[int, list[tuple[str, list[str]]]]:
        """Templates with their values: the state's under SHARED, and each action's own under that action."""
        legal = self._state.legal()
        found: dict[int, list[tuple[str, list[str]]]] = defaultdict(list)
        for owner, template, values in self._state.features():
            found[SHARED if owner < 0 else legal[owner]].append((template, list(map(self._spell, values))))
        return found

    def _spell(self, value: int) -> str:
        """A value that was hashed from several others, such as a path, stays a hash."""
        text = self._strings.get(value, self._replayer.strings.get(value))
        if text is not None:
            return text
        return str(value - ZERO) if value in _NUMBERS else f"#{value:08x}"

    @cached_property
    def _strings(self) -> dict[int, str]:
        clusters = self._replayer.clusters
        return {hash_text(text): text for word in self.example.words for text in _strings_of(word, clusters)}


def _identity(stand: Stand) -> tuple[int, str | None]:
    return stand.word, stand.label if stand.inserted else None


def _node(stand: Stand) -> str:
    """
    >>> _node(Stand("boy", -1, "ARG0", 1, 1, False)), _node(Stand("name", -1, "name", 0, 0, True))
    ('boy/2', '+name/1')
    """
    return f"{'+' * stand.inserted}{stand.label}/{stand.word + 1}"


def _strings_of(word: Word, clusters: Mapping[str, str]) -> Iterator[str]:
    form = word.text.lower()
    yield from (form, form[-3:], *form.split("-"), word.lemma, f"{word.lemma}-01")
    yield from (word.upos, word.xpos, word.entity, word.deprel, word.marks, word.closing, shape_of(word.text))
    path = clusters.get(form, "")
    yield from (path[: cut + 1] for cut in range(len(path)))
