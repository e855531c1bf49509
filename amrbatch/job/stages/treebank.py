"""The data of an annotator job, and all that is learned from it by counting."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import Any

from amrbatch.errors import InputError
from amrbatch.store.records import Record
from amrbatch.text.conllu import TreebankSentence, read_conllu
from amrbatch.text.evaluation import paragraphs_of_treebank, running_text
from amrbatch.text.iob import NamedSentence, read_iob
from amrbatch.text.learned import hybrid, labelling
from amrbatch.text.learned.lemmas import Lemmatiser, learn_lemmas
from amrbatch.text.learned.lexicon import learn_lexicon, look_up
from amrbatch.text.learned.splitter import paragraph_example
from amrbatch.text.sentence import ROOT, Sentence, Token
from amrbatch.text.tokens import tokenise

_BLOCKS = 120  # of neighbouring sentences, which share their rare words and so must share a fold
_LEXICON_FOLDS = 12
_LONGEST_PARAGRAPH = 50  # sentences in one of the splitter's examples
_NAME_SPLITS = ("train",) * 8 + ("dev", "test")


class Treebank:
    """`files` are a job's inputs. Nothing is read before it is needed."""

    def __init__(self, files: Mapping[str, Sequence[Path]]) -> None:
        self._files = files
        self._read: dict[str, list[TreebankSentence]] = {}

    def split(self, name: str) -> list[TreebankSentence]:
        if name not in self._read:
            self._read[name] = [item for path in self._files[name] for item in read_conllu(path)]
        if len(self._read[name]) < (2 if name == "train" else 1):
            raise InputError(f"the {name} set has too few sentences; add some", self._files[name][0])
        return self._read[name]

    def block_of(self, index: int) -> int:
        """The block of a training sentence. Folds take blocks in turn."""
        return index // max(len(self.split("train")) // _BLOCKS, 1)

    def _tokens(self) -> Iterator[Token]:
        return (token for item in self.split("train") for token in item.sentence.tokens)

    def _inventory(self, what: str, labels: Iterable[Any], limit: int) -> dict[Any, int]:
        numbered = {label: number for number, label in enumerate(sorted(set(labels)))}
        if not 0 < len(numbered) <= limit:
            problem = f"the training set has {len(numbered)} {what}, and must have from 1 to {limit}"
            raise InputError(problem, self._files["train"][0])
        return numbered

    @cached_property
    def tags(self) -> dict[tuple[str, str], int]:
        pairs = ((token.upos, token.xpos) for token in self._tokens())
        return self._inventory("pairs of UPOS and XPOS", pairs, labelling.MAX_LABELS - 1)

    @cached_property
    def relations(self) -> dict[str, int]:
        relations = (token.deprel for token in self._tokens() if token.head != ROOT)
        return self._inventory("relations", relations, hybrid.MAX_LABELS)

    @cached_property
    def lemmas(self) -> dict[str, Any]:
        tokens = (token for item in self.split("train") for token in _whole_words(item.sentence))
        return learn_lemmas((token.text, token.upos, token.xpos, token.lemma) for token in tokens)

    @cached_property
    def lemmatiser(self) -> Lemmatiser:
        return Lemmatiser(self.lemmas)

    @cached_property
    def lexicon(self) -> dict[str, str]:
        return learn_lexicon((token.text, self.tags[token.upos, token.xpos]) for token in self._tokens())

    @cached_property
    def _fold_lexicons(self) -> list[dict[str, str]]:
        tagged = [
            (self.block_of(index) % _LEXICON_FOLDS, (token.text, self.tags[token.upos, token.xpos]))
            for index, item in enumerate(self.split("train"))
            for token in item.sentence.tokens
        ]
        return [learn_lexicon(pair for own, pair in tagged if own != fold) for fold in range(_LEXICON_FOLDS)]

    def _lexicon_for(self, split: str, index: int) -> dict[str, str]:
        """A training sentence gets the lexicon of other folds, and so has unknown words like new text."""
        return (
            self._fold_lexicons[self.block_of(index) % _LEXICON_FOLDS] if split == "train" else self.lexicon
        )

    def tagging_examples(self, split: str) -> Iterator[Record]:
        unseen = len(self.tags)
        for index, item in enumerate(self.split(split)):
            words = [token.text for token in item.sentence.tokens]
            gold = bytes(self.tags.get((token.upos, token.xpos), unseen) for token in item.sentence.tokens)
            yield {"words": words, "entries": look_up(self._lexicon_for(split, index), words), "gold": gold}

    def trees(self, split: str) -> Iterator[tuple[list[int], list[int]]]:
        unseen = len(self.relations)
        for item in self.split(split):
            tokens = item.sentence.tokens
            labels = [
                hybrid.NO_LABEL if t.head == ROOT else self.relations.get(t.deprel, unseen) for t in tokens
            ]
            yield [token.head for token in tokens], labels

    def splitting_examples(self, split: str) -> Iterator[Record]:
        index = 0
        for paragraph in paragraphs_of_treebank(self.split(split)):
            for first in range(0, len(paragraph), _LONGEST_PARAGRAPH):
                sentences = paragraph[first : first + _LONGEST_PARAGRAPH]
                yield from _splitting_example(sentences, self._lexicon_for(split, index))
                index += len(sentences)

    @cached_property
    def names(self) -> dict[str, list[NamedSentence]]:
        """Of every ten documents, the ninth is for dev and the tenth for test."""
        sentences = [sentence for path in self._files["names"] for sentence in read_iob(path)]
        if len(sentences) < len(_NAME_SPLITS):
            raise InputError(f"names need at least {len(_NAME_SPLITS)} sentences", self._files["names"][0])
        starts = [sentence.starts_document for sentence in sentences[1:]]
        documents = (
            accumulate(starts, initial=0) if sum(starts) >= len(_NAME_SPLITS) else range(len(sentences))
        )
        splits: dict[str, list[NamedSentence]] = {split: [] for split in _NAME_SPLITS}
        for document, sentence in zip(documents, sentences, strict=True):
            splits[_NAME_SPLITS[document % len(_NAME_SPLITS)]].append(sentence)
        return splits

    @cached_property
    def name_types(self) -> list[str]:
        return sorted({label[2:] for item in self.names["train"] for label in item.labels if label != "O"})

    def naming_examples(self, split: str) -> Iterator[Record]:
        for item in self.names[split]:
            yield {"words": item.words, "entries": look_up(self.lexicon, item.words), "gold": item.labels}


def _whole_words(sentence: Sentence) -> list[Token]:
    """The first piece of a word that was typed in several has the lemma of them all, so it is left out."""
    broken = {token.head for token in sentence.tokens if token.deprel == "goeswith"}
    return [token for index, token in enumerate(sentence.tokens) if index not in broken]


def _splitting_example(sentences: Sequence[Sentence], lexicon: Mapping[str, str]) -> Iterator[Record]:
    text = running_text(sentences)
    starts = accumulate((len(sentence.text) for sentence in sentences), initial=0)
    ends = {start + sentence.tokens[-1].end for start, sentence in zip(starts, sentences, strict=False)}
    if spans := tokenise(text):
        gold = [index for index, (_, end) in enumerate(spans) if end in ends]
        yield paragraph_example(text, spans, lexicon) | {"gold": gold}
