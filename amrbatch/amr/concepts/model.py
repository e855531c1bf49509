"""What the decoders that start from fragments share, from the plain data of a model file."""

from collections.abc import Mapping, Sequence
from typing import Any

from amrbatch.amr.concepts.hints import Hints, context_of
from amrbatch.amr.concepts.lattice import Lattice
from amrbatch.amr.concepts.lookup import Lookup
from amrbatch.amr.concepts.options import Options
from amrbatch.amr.concepts.roles import Roles
from amrbatch.amr.preprocess import with_separators
from amrbatch.amr.word import Word
from amrbatch.learn.weights import Table
from amrbatch.sdp.context import Context
from amrbatch.sdp.features import Features
from amrbatch.store.shapes import checked_names
from amrbatch.text.sentence import Sentence


class FragmentDecoder:
    """`content` has the `lexicon`, `frames`, `roles` and `concept_templates`, and that of `Hints`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._lookup = Lookup(content)
        self._roles = Roles(content["roles"], content["frames"]["roles"])
        self._hints = Hints(content)
        self._features = Features(checked_names(content["concept_templates"], "the feature templates"))

    def words_of(self, sentence: Sentence) -> list[Word]:
        return with_separators(sentence)

    def _context(self, words: Sequence[Word]) -> Context:
        return context_of(words, self._hints.of(words))

    def _scored(self, context: Context, options: Sequence[Options], weights: Table) -> Lattice:
        lattice = Lattice(context, [each.rows for each in options], self._features)
        lattice.score(weights)
        return lattice
