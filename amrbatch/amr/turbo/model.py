"""A trained second-order AMR parser."""

from collections.abc import Mapping, Sequence
from typing import Any

from amrbatch.amr.concepts.assembly import assemble
from amrbatch.amr.concepts.model import FragmentDecoder
from amrbatch.amr.concepts.options import Options
from amrbatch.amr.concepts.roles import Chosen
from amrbatch.amr.parser import Parse
from amrbatch.amr.word import Word
from amrbatch.learn.mixture import unpack_for_scoring
from amrbatch.sdp.context import Context
from amrbatch.sdp.model import TrainedRelations


class TurboDecoder(FragmentDecoder):
    """`content` also has the weights of the `tagger`, and the `relations`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        super().__init__(content)
        self._tagger = unpack_for_scoring(content["tagger"])
        self._relations = TrainedRelations(content["relations"])

    def decode(self, batch: Sequence[Sequence[Word]]) -> list[Parse]:
        """A step at a time for all, so that each step's code and weights stay in the processor's caches."""
        contexts = list(map(self._context, batch))
        options = list(map(self._lookup.options, batch))
        chosen = list(map(self._tag, contexts, options))
        decoded = self._relations.decode(list(map(self._roles.nodes, contexts, chosen)))
        return [
            assemble(words, fragments, each.structure.arcs, self._roles.names)
            for words, fragments, each in zip(batch, chosen, decoded, strict=True)
        ]

    def _tag(self, context: Context, options: Sequence[Options]) -> Chosen:
        return self._scored(context, options, self._tagger).chosen(options)
