"""The built-in annotator against spaCy's CPU pipeline, on the raw sentences of EWT dev and test.

spaCy has a tagger and a parser, with its own settings for efficiency, and is briefly trained on EWT.
"""

import gc
from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import spacy
from spacy.cli.init_config import init_config
from spacy.cli.train import train
from spacy.tokens import Doc, DocBin

from amrbatch.data.corpora import locate_splits
from amrbatch.job.loading import load_annotator
from amrbatch.text.conllu import read_conllu
from amrbatch.text.evaluation import score_annotator
from amrbatch.text.sentence import ROOT, Sentence, Token
from ops.bench.comparing import Comparison, side_by_side
from ops.bench.measuring import apart, rate
from ops.bench.preparing import prepared

STEPS = 600  # of spaCy's training. More would make it more accurate, and no faster.
BATCH = 256
OPENING = 256  # sentences of the training set, which each side annotates before the clock starts


def compare(rounds: int) -> Iterator[Comparison | str]:
    model = prepared(f"spacy-{spacy.__version__}-{STEPS}", train_spacy) / "model-last"
    opening = [sentence.text for sentence in read_ewt("train")[:OPENING]]
    dev = read_ewt("dev")
    timed = {each.text: len(each.tokens) for each in (*dev, *read_ewt("test")) if each.text not in opening}
    ours, theirs = (partial(apart, words_a_second, side, opening, timed) for side in (None, model))
    measured = side_by_side(ours, theirs, rounds)
    yield Comparison("Annotating, one core", "spaCy's tagger and parser", "words/s", measured, 3, aim=10)
    our_scores, their_scores = accuracy(load_annotator(), dev), accuracy(Spacy(model), dev)
    yield f"On EWT dev amrbatch has {our_scores}, and spaCy {their_scores}."


def words_a_second(model: Path | None, opening: list[str], timed: dict[str, int]) -> float:
    """Of spaCy's `model`, or else of amrbatch. In a new process, neither remembers the timed sentences."""
    annotate = partial(spacy.load(model).pipe, batch_size=BATCH) if model else load_annotator().annotate
    deque(annotate(opening), maxlen=0)
    gc.freeze()  # or the collector would charge both sides for walking what the peer's imports left
    return rate(sum(timed.values()), lambda: deque(annotate(list(timed)), maxlen=0))


def read_ewt(split: str) -> list[Sentence]:
    return [item.sentence for item in read_conllu(locate_splits("ewt")[split])]


def train_spacy(folder: Path) -> None:
    config = init_config(lang="en", pipeline=["tagger", "parser"], optimize="efficiency", silent=True)
    vocabulary = spacy.blank("en").vocab
    with TemporaryDirectory() as root:
        settings: dict[str, object] = {"training.max_steps": STEPS, "training.eval_frequency": STEPS}
        for split in ("train", "dev"):
            path = Path(root, f"{split}.spacy")
            DocBin(docs=(to_doc(sentence, vocabulary) for sentence in read_ewt(split))).to_disk(path)
            settings[f"paths.{split}"] = str(path)
        config.to_disk(Path(root, "config.cfg"))
        train(Path(root, "config.cfg"), folder, overrides=settings)


def to_doc(sentence: Sentence, vocabulary: spacy.Vocab) -> Doc:
    tokens = sentence.tokens
    return Doc(
        vocabulary,
        words=[token.text for token in tokens],
        spaces=[sentence.text[token.end : token.end + 1].isspace() for token in tokens],
        tags=[token.xpos for token in tokens],
        heads=[index if token.head == ROOT else token.head for index, token in enumerate(tokens)],
        deps=["ROOT" if token.head == ROOT else token.deprel for token in tokens],
    )


class Spacy:
    """As much of an `Annotator` as it takes for one scorer to judge both sides."""

    def __init__(self, model: Path) -> None:
        self._pipeline = spacy.load(model)

    def annotate(self, texts: Iterable[str]) -> Iterator[Sentence]:
        for doc in self._pipeline.pipe(texts, batch_size=BATCH):
            yield Sentence(doc.text, tuple(map(from_token, doc)))


def from_token(token: spacy.tokens.Token) -> Token:
    head = ROOT if token.head == token else token.head.i
    end = token.idx + len(token)
    return Token(token.text, token.idx, end, "", "", token.tag_, "O", head, token.dep_.lower())


def accuracy(annotator: object, gold: list[Sentence]) -> str:
    scores = score_annotator(annotator, [gold], gold_sentences=True)
    return ", ".join(f"{name} {100 * scores[name]:.1f}" for name in ("XPOS", "UAS", "LAS"))
