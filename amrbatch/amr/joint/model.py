"""A trained joint parser, or pipeline."""

from collections.abc import Mapping, Sequence
from typing import Any

from amrbatch.amr.concepts.model import FragmentDecoder
from amrbatch.amr.joint.parsing import Decoding, JointDesign
from amrbatch.amr.parser import Parse
from amrbatch.amr.word import Word
from amrbatch.learn.mixture import unpack_for_scoring
from amrbatch.sdp.features import Features
from amrbatch.store.shapes import checked_names

WIDEST_BEAM = 256


class JointDecoder(FragmentDecoder):
    """`content` also has the `edge_templates`, `beam` and `weights`, and a pipeline's `tagger`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        super().__init__(content)
        if not isinstance(content["beam"], int) or not 1 <= content["beam"] <= WIDEST_BEAM:
            raise ValueError(f"a beam holds 1 to {WIDEST_BEAM} graphs")
        edges = Features(checked_names(content["edge_templates"], "the feature templates"))
        self._design = JointDesign(self._roles, self._features, edges, content["beam"])
        self._weights = unpack_for_scoring(content["weights"])
        self._tagger = unpack_for_scoring(content["tagger"]) if "tagger" in content else None

    def decode(self, batch: Sequence[Sequence[Word]]) -> list[Parse]:
        return [self._parse(words) for words in batch]

    def _parse(self, words: Sequence[Word]) -> Parse:
        context, options = self._context(words), self._lookup.options(words)
        path = None if self._tagger is None else self._scored(context, options, self._tagger).best()
        return Decoding(self._design, context, options, self._weights, path).parse(words)
