"""The built-in annotator: rules for tokens, and linear classifiers for the rest.

>>> annotator = BuiltinAnnotator(read_annotator())
>>> sentences = annotator.annotate(annotator.split("The boys slept. It was late."))
>>> [(token.lemma, token.upos, token.deprel) for token in next(sentences).tokens]
[('the', 'DET', 'det'), ('boy', 'NOUN', 'nsubj'), ('sleep', 'VERB', 'root'), ('.', 'PUNCT', 'punct')]
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, repeat
from pathlib import Path
from typing import Any

from amrbatch.errors import InputError
from amrbatch.learn.quantising import unpack_coded
from amrbatch.store.models import read_model
from amrbatch.text import tokens
from amrbatch.text.learned.lemmas import Lemmatiser
from amrbatch.text.learned.names import OUTSIDE, NameTagger
from amrbatch.text.learned.parser import Parser
from amrbatch.text.learned.splitter import Splitter, paragraph_example
from amrbatch.text.learned.tagger import Tagger
from amrbatch.text.learned.vocabulary import Vocabulary
from amrbatch.text.paragraphs import paragraphs_of_text
from amrbatch.text.sentence import ROOT, Sentence, Token
from amrbatch.text.tokens import Span, is_markup, tokenise

SHIPPED = Path(__file__).parent.parent / "data" / "annotator.amrb"
VERSION = 1
"""Of the content. Its `tokeniser` is the version of the rules that it was trained with."""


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
        for text in texts:
            spans = tokenise(text)
            analyse = self._analyse_around_markup if "<" in text else self._analyse
            yield Sentence(text, analyse(text, spans) if spans else ())

    def annotate_tokens(self, forms: Sequence[str]) -> tuple[Token, ...]:
        """Keep these tokens as they are. The offsets are those of the forms with a space between each two."""
        ends = accumulate(len(form) + 1 for form in forms)
        spans = [(end - len(form) - 1, end - 1) for form, end in zip(forms, ends, strict=True)]
        return self._analyse(" ".join(forms), spans) if forms else ()

    def _analyse(self, text: str, spans: Sequence[Span]) -> tuple[Token, ...]:
        weights = self._weights
        forms = [text[start:end] for start, end in spans]
        words, options = self._vocabulary.look_up(forms)
        tags = self._tagger.choose(words, options, weights["tagger"])
        upos, xpos, lemmas = self._vocabulary.spell_out(forms, tags)
        words.fill("upos", upos)
        words.fill("xpos", xpos)
        words.fill("lemma", lemmas)
        names = self._names.tag(words, weights["names"]) if self._names else [OUTSIDE] * len(forms)
        guide = self._guide.parse(words, None, weights["guide"]) if self._guide else None
        heads, labels = self._parser.parse(words, guide, weights["parser"])
        starts, ends = zip(*spans, strict=True)
        relations = self._parser.relations(labels)
        fields = zip(forms, starts, ends, lemmas, upos, xpos, names, heads, relations, strict=True)
        return tuple(map(tuple.__new__, repeat(Token), fields))  # as `Token._make` does, at twice its speed

    def _analyse_around_markup(self, text: str, spans: Sequence[Span]) -> tuple[Token, ...]:
        """The treebank has no XML tags. They are kept from the classifiers, and put back as punctuation."""
        kept = [index for index, (start, end) in enumerate(spans) if not is_markup(text[start:end])]
        if not kept:
            return self._analyse(text, spans)
        analysed = {
            index: token._replace(head=ROOT if token.head == ROOT else kept[token.head])
            for index, token in zip(kept, self._analyse(text, [spans[index] for index in kept]), strict=True)
        }
        restored = []
        following = kept[-1]
        for index, (start, end) in reversed(list(enumerate(spans))):
            if index in analysed:
                following = index
                restored.append(analysed[index])
            else:
                name = analysed[following].entity
                name = name if name[0] == "I" and index < following else OUTSIDE
                tag = text[start:end]
                restored.append(Token(tag, start, end, tag, "PUNCT", "NFP", name, following, "punct"))
        return tuple(reversed(restored))
