"""The public text that clusters may be learned from: training sets only."""

from collections.abc import Iterable

from amrbatch.amr.concepts.frames import read_frames
from amrbatch.amr.labels import without_sense
from amrbatch.amr.splits import read_named
from amrbatch.data.corpora import define, locate, locate_splits
from amrbatch.text.conllu import read_conllu
from amrbatch.text.tokens import is_markup, tokenise

CORPORA = ("starter", "little-prince-3", "wiser", "qald9", "scout", "bio", "silver", "ewt")


def training_sentences(corpora: Iterable[str]) -> list[tuple[str, ...]]:
    """The distinct training sentences, as tokens in lower case, without markup."""
    sentences = (words_of(text) for corpus in corpora for text in _training_texts(corpus))
    return [sentence for sentence in dict.fromkeys(sentences) if sentence]


def words_of(text: str) -> tuple[str, ...]:
    tokens = (text[start:end] for start, end in tokenise(text))
    return tuple(token.lower() for token in tokens if not is_markup(token))


def _training_texts(corpus: str) -> list[str]:
    if define(corpus).kind == "dependency trees":
        return [tree.sentence.text for tree in read_conllu(locate_splits(corpus)["train"])]
    return [entry.sentence for entry in read_named(corpus)["train"].entries]


def propbank_words() -> set[str]:
    """The single words that name a PropBank frame or are an alias of one."""
    frames = read_frames([], locate("propbank-frames").values())
    return {word for word in (*frames["aliases"], *map(without_sense, frames["roles"])) if word.isalpha()}
