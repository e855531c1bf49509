"""A trained second-order AMR parser."""

from collections.abc import Mapping, Sequence
from typing import Any

from amrbatch.amr.concepts.assembly import assemble
from amrbatch.amr.concepts.model import FragmentDecoder
from amrbatch.amr.concepts.tagging import chosen_on
from amrbatch.amr.parser import Parse
from amrbatch.amr.word import Word
from amrbatch.learn.mixture import unpack_table
from amrbatch.sdp.model import TrainedRelations


class TurboDecoder(FragmentDecoder):
    """`content` also has the weights of the `tagger`, and the `relations`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        super().__init__(content)
        self._tagger = unpack_table(content["tagger"])
        self._relations = TrainedRelations(content["relations"])

    def decode(self, words: Sequence[Word]) -> Parse:
        context, options, lattice = self._scored(words, self._tagger)
        chosen = chosen_on(lattice.best(), lattice, options)
        decoded = self._relations.decode(self._roles.nodes(context, chosen))
        return assemble(words, chosen, decoded.structure.arcs, self._roles.names)
