"""The built-in annotator: rules for tokens, and linear classifiers for the rest.

>>> annotator = BuiltinAnnotator(read_annotator())
>>> sentences = annotator.annotate(annotator.split("The boys slept. It was late."))
>>> [(token.lemma, token.upos, token.deprel) for token in next(sentences).tokens]
[('the', 'DET', 'det'), ('boy', 'NOUN', 'nsubj'), ('sleep', 'VERB', 'root'), ('.', 'PUNCT', 'punct')]
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, islice, repeat
from pathlib import Path
from typing import Any

from amrbatch.errors import InputError
from amrbatch.learn.quantising import unpack_coded
from amrbatch.store.models import read_model
from amrbatch.text import tokens
from amrbatch.text.learned.lemmas import Lemmatiser
from amrbatch.text.learned.names import NameTagger
from amrbatch.text.learned.parser import Arcs, Parser
from amrbatch.text.learned.splitter import Splitter, paragraph_example
from amrbatch.text.learned.tagger import Tagger
from amrbatch.text.learned.vocabulary import Vocabulary
from amrbatch.text.learned.words import Words
from amrbatch.text.markup import with_markup, without_markup
from amrbatch.text.paragraphs import paragraphs_of_text
from amrbatch.text.sentence import OUTSIDE, Sentence, Token
from amrbatch.text.tokens import Span, tokenise

SHIPPED = Path(__file__).parent.parent / "data" / "annotator.amrb"
VERSION = 1
"""Of the content. Its `tokeniser` is the version of the rules that it was trained with."""
_BATCH = 32  # sentences


def read_annotator(path: Path | None = None) -> dict[str, Any]:
    """The content of the annotator in a model file or a run folder, or else of the shipped one."""
    content = read_model(path or SHIPPED).get("annotator")
    if not isinstance(content, dict):
        raise InputError("this model holds no built-in annotator, nor any other; name another", path)
    return content


class BuiltinAnnotator:
    """An `Annotator`. Threads may share it."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        try:
            if content["version"] > VERSION or content["tokeniser"] > tokens.VERSION:
                raise InputError("this model's annotator is newer than this amrbatch; upgrade amrbatch")
            self._load(content)
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise InputError(
                f"this model's annotator is damaged ({error}); train or fetch it again"
            ) from None

    def _load(self, content: Mapping[str, Any]) -> None:
        self._lexicon: dict[str, str] = content["lexicon"]
        designs = {name: part["design"] for name, part in content["parts"].items()}
        self._weights = {name: unpack_coded(part["weights"]) for name, part in content["parts"].items()}
        self._splitter = Splitter(designs["splitter"])
        self._tagger = Tagger(designs["tagger"])
        self._names = NameTagger(designs["names"]) if "names" in designs else None
        self._guide = Parser(designs["guide"]) if "guide" in designs else None
        self._parser = Parser(designs["parser"])
        for entry in dict.fromkeys(self._lexicon.values()):
            self._tagger.check(entry)
        self._vocabulary = Vocabulary(self._lexicon, self._tagger, Lemmatiser(content["lemmas"]), self._names)

    def split(self, text: str) -> Iterator[str]:
        """The sentences of a text, as they stand in it. A blank line always ends one."""
        for paragraph in paragraphs_of_text(text):
            if spans := tokenise(paragraph):
                example = paragraph_example(paragraph, spans, self._lexicon)
                first = 0
                for last in self._splitter.last_words(example, self._weights["splitter"]):
                    yield paragraph[spans[first][0] : spans[last][1]]
                    first = last + 1

    def annotate(self, texts: Iterable[str]) -> Iterator[Sentence]:
        """A sequence is taken in batches, which is faster. A stream is never read ahead."""
        size = _BATCH if isinstance(texts, Sequence) else 1
        waiting = iter(texts)
        while batch := [(text, tokenise(text)) for text in islice(waiting, size)]:
            analysed = self._analyse([(text, without_markup(text, own)) for text, own in batch if own])
            for text, own in batch:
                yield Sentence(text, with_markup(text, own, next(analysed)) if own else ())

    def annotate_tokens(self, forms: Sequence[str]) -> tuple[Token, ...]:
        """Keep these tokens as they are. The offsets are those of the forms with a space between each two."""
        ends = accumulate(len(form) + 1 for form in forms)
        spans = [(end - len(form) - 1, end - 1) for form, end in zip(forms, ends, strict=True)]
        return next(self._analyse([(" ".join(forms), spans)])) if forms else ()

    def _analyse(self, batch: Sequence[tuple[str, Sequence[Span]]]) -> Iterator[tuple[Token, ...]]:
        """Each part does all the sentences in turn, while its weights are in the processor's caches."""
        tagged = [self._vocabulary.tag(text, spans, self._weights["tagger"]) for text, spans in batch]
        tables = [each.words for each in tagged]
        names = list(map(self._find_names, tables))
        guides = list(map(self._guide_tree, tables))
        trees = list(map(self._parser.parse, tables, guides, repeat(self._weights["parser"])))
        for (_, spans), each, entities, (heads, labels) in zip(batch, tagged, names, trees, strict=True):
            yield each.tokens(spans, entities, heads, self._parser.relations(labels))

    def _find_names(self, words: Words) -> list[str]:
        return self._names.tag(words, self._weights["names"]) if self._names else [OUTSIDE] * words.count

    def _guide_tree(self, words: Words) -> Arcs | None:
        return self._guide.parse(words, None, self._weights["guide"]) if self._guide else None
