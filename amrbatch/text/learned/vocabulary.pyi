from collections.abc import Mapping, Sequence

from amrbatch.text.learned.lemmas import Lemmatiser
from amrbatch.text.learned.names import NameTagger
from amrbatch.text.learned.part import AnyWeights
from amrbatch.text.learned.tagger import Tagger
from amrbatch.text.learned.words import Words
from amrbatch.text.sentence import Token
from amrbatch.text.tokens import Span

class Tagged:
    @property
    def words(self) -> Words: ...
    def tokens(
        self, spans: Sequence[Span], entities: list[str], heads: list[int], relations: list[str]
    ) -> tuple[Token, ...]: ...

class Vocabulary:
    def __init__(
        self, lexicon: Mapping[str, str], tagger: Tagger, lemmatiser: Lemmatiser, names: NameTagger | None
    ) -> None: ...
    def tag(self, text: str, spans: Sequence[Span], weights: AnyWeights) -> Tagged: ...
