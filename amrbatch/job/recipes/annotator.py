"""The recipe of the built-in annotator. Each part trains on what the parts before it predict:

tagger -> lemmas -> guide (a parser that reads backward) -> parser
                 -> names
splitter

Predictions for the training set are jackknifed: each sentence is predicted by a classifier that was trained
on other folds, so they are about as often wrong as those for new text.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Generic, NamedTuple, TypeVar

from amrbatch.job.keys.annotator import AnnotatorJob, JackknifedSettings, PartSettings
from amrbatch.job.recipe import Outcome, Recipe, model_stage
from amrbatch.job.runner.manifest import Stage
from amrbatch.job.runner.run import Run
from amrbatch.job.stages.classifiers import Trained, load_weights
from amrbatch.job.stages.scoring import f1_of
from amrbatch.job.stages.training import Lesson, train_policy
from amrbatch.job.stages.treebank import Treebank
from amrbatch.learn.quantising import pack_quantised, unpack_quantised
from amrbatch.learn.weights import Weights
from amrbatch.store.models import MODEL
from amrbatch.store.records import Record
from amrbatch.text import builtin, tokens
from amrbatch.text.evaluation import paragraphs_of_treebank, score_annotator
from amrbatch.text.learned import features
from amrbatch.text.learned.gazetteer import learn_habits, listed_words
from amrbatch.text.learned.names import NameTagger
from amrbatch.text.learned.parser import Parser
from amrbatch.text.learned.part import words_of
from amrbatch.text.learned.splitter import Splitter
from amrbatch.text.learned.tagger import Tagger

P = TypeVar("P", Splitter, Tagger, NameTagger, Parser)

_SPLITS = ("train", "dev")


class _Classifier(NamedTuple, Generic[P]):
    part: P
    trained: Trained
    keep: int


class _Training:
    def __init__(self, run: Run, job: AnnotatorJob, inputs: Mapping[str, str]) -> None:
        self._run = run
        self._job = job
        self._inputs = inputs
        self._treebank = Treebank(job.inputs())
        self._data = [inputs["train"], inputs["dev"], builtin.VERSION, tokens.VERSION]
        self._classifiers: dict[str, _Classifier[Any]] = {}

    def outcome(self) -> Outcome:
        job = self._job
        self._check_inputs()
        tagger, examples = self._tag()
        if job.guide:
            examples = self._guide(examples, job.guide)
        self._train("parser", Parser(self._parser_design(guided=bool(job.guide))), examples, job)
        self._train_splitter()
        if job.names:
            self._train_names(tagger, job.names)

        classifiers = {name: classifier.trained.classifier for name, classifier in self._classifiers.items()}
        model = model_stage(self._run, job, [self._data, classifiers], lambda: {"annotator": self._content()})
        scores = self._run.stage("scores", [model, dict(self._inputs)], lambda _: self._scores(tagger))
        notes = ["Scores are F1 from running text, except where they say 'gold sentences'."]
        return Outcome(
            self._run.folder / MODEL, scores.info["scores"], notes + scores.info["notes"], "annotate"
        )

    def _check_inputs(self) -> None:
        """A mistake in any file is reported before training, not after it."""
        for name in self._inputs:
            _ = self._treebank.names if name == "names" else self._treebank.split(name)

    def _tables(
        self, name: str, depends: object, examples: Callable[[str], Iterable[Record]]
    ) -> dict[str, Stage]:
        def table(split: str) -> Stage:
            return self._run.put(f"{name}.{split}", [self._data, depends], lambda: examples(split))

        return {split: table(split) for split in _SPLITS}

    def _fit(self, name: str, part: P, tables: Mapping[str, Stage], settings: PartSettings) -> Trained:
        lesson = Lesson(lambda: part, part.design, tables["train"], tables["dev"])
        trained = train_policy(self._run, lesson, settings, self._job.seed, name)
        # An iteration's instances take some hundred megabytes, and no other part reads them.
        for stage in list(self._run.manifest.stages.values()):
            if stage.name.rpartition(".")[0] == f"collect.{name}":
                self._run.discard(stage)
        return trained

    def _train(
        self, name: str, part: P, tables: Mapping[str, Stage], settings: PartSettings
    ) -> _Classifier[P]:
        classifier = _Classifier(part, self._fit(name, part, tables, settings), settings.keep)
        self._classifiers[name] = classifier
        return classifier

    def _jackknife(
        self,
        name: str,
        whole: _Classifier[P],
        tables: Mapping[str, Stage],
        settings: JackknifedSettings,
        predict: Callable[[P, Record, Weights], Record],
    ) -> dict[str, Stage]:
        """The examples, each with what `predict` adds to it by a classifier that has not seen it."""
        run = self._run

        def fold_of(index: int) -> int:
            return self._treebank.block_of(index) % settings.folds

        def without(fold: int) -> Trained:
            examples = (
                item for index, item in enumerate(run.records(tables["train"])) if fold_of(index) != fold
            )
            part = f"{name}-fold{fold + 1}"
            train = run.put(f"examples.{part}", [tables["train"], settings.folds], lambda: examples)
            return self._fit(part, whole.part, {**tables, "train": train}, settings)

        folds: list[Trained] = [without(fold) for fold in range(settings.folds)]

        def predicted(split: str) -> Iterator[Record]:
            weights = [load_weights(run, item) for item in (folds if split == "train" else [whole.trained])]
            for index, example in enumerate(run.records(tables[split])):
                yield example | predict(
                    whole.part, example, weights[fold_of(index) if split == "train" else 0]
                )

        depends = [list(tables.values()), [item.classifier for item in (whole.trained, *folds)]]
        return self._tables(f"predicted.{name}", depends, predicted)

    def _tag(self) -> tuple[_Classifier[Tagger], dict[str, Stage]]:
        """Train the tagger. Returns it, and examples with its tags and gold trees."""
        treebank, settings = self._treebank, self._job.tagger
        tables = self._tables("examples.tagger", None, treebank.tagging_examples)
        design = {"templates": features.TAGGER, "tags": list(treebank.tags)}
        tagger = self._train("tagger", Tagger(design), tables, settings)
        tagged = self._jackknife("tagger", tagger, tables, settings, self._tags_and_lemmas)

        def with_trees(split: str) -> Iterator[Record]:
            for example, tree in zip(self._run.records(tagged[split]), treebank.trees(split), strict=True):
                yield example | {"gold": tree}

        return tagger, self._tables("examples.parser", list(tagged.values()), with_trees)

    def _tags_and_lemmas(self, tagger: Tagger, example: Record, weights: Weights) -> Record:
        upos, xpos = tagger.tag(words_of(example), example["entries"], weights)
        lemmas = list(map(self._treebank.lemmatiser.lemma, example["words"], upos, xpos))
        return {"upos": upos, "xpos": xpos, "lemma": lemmas}

    def _parser_design(self, *, guided: bool = False, backward: bool = False) -> dict[str, Any]:
        moves = features.MOVES + (features.BACKWARD_MOVES if backward else ())
        return {
            "move_templates": moves + (features.GUIDED_MOVES if guided else ()),
            "label_templates": features.LABELS + (features.GUIDED_LABELS if guided else ()),
            "relations": list(self._treebank.relations),
            "backward": backward,
        }

    def _guide(self, tables: Mapping[str, Stage], settings: JackknifedSettings) -> dict[str, Stage]:
        def guide_tree(parser: Parser, example: Record, weights: Weights) -> Record:
            return {"guide": parser.parse(words_of(example), None, weights)}

        guide = self._train("guide", Parser(self._parser_design(backward=True)), tables, settings)
        return self._jackknife("guide", guide, tables, settings, guide_tree)

    def _train_splitter(self) -> None:
        tables = self._tables("examples.splitter", None, self._treebank.splitting_examples)
        self._train("splitter", Splitter({"templates": features.SPLITTER}), tables, self._job.splitter)

    def _train_names(self, tagger: _Classifier[Tagger], settings: PartSettings) -> None:
        depends = [self._inputs["names"], tagger.trained.classifier]
        tables = self._tables("examples.names", depends, lambda split: self._naming_examples(tagger, split))
        design = {
            "templates": features.NAMES,
            "types": self._treebank.name_types,
            "listed": listed_words(),
            "habits": learn_habits(item.sentence for item in self._treebank.split("train")),
        }
        self._train("names", NameTagger(design), tables, settings)

    def _naming_examples(self, tagger: _Classifier[Tagger], split: str) -> Iterator[Record]:
        weights = unpack_quantised(self._packed(tagger))
        for example in self._treebank.naming_examples(split):
            yield example | self._tags_and_lemmas(tagger.part, example, weights)

    def _packed(self, classifier: _Classifier[Any]) -> dict[str, Any]:
        return pack_quantised(load_weights(self._run, classifier.trained), classifier.keep)

    def _content(self) -> dict[str, Any]:
        return {
            "version": builtin.VERSION,
            "tokeniser": tokens.VERSION,
            "lexicon": self._treebank.lexicon,
            "lemmas": self._treebank.lemmas,
            "parts": {
                name: {"design": classifier.part.design, "weights": self._packed(classifier)}
                for name, classifier in self._classifiers.items()
            },
        }

    def _scores(self, tagger: _Classifier[Tagger]) -> dict[str, Any]:
        """Those of the model as it was written, after pruning."""
        annotator = builtin.BuiltinAnnotator(builtin.read_annotator(self._run.folder))
        scores: dict[str, float] = {}
        notes = []
        for split in ("dev", "test"):
            if split not in self._inputs:
                continue
            paragraphs = list(paragraphs_of_treebank(self._treebank.split(split)))
            scores |= {f"{split} {name}": f1 for name, f1 in score_annotator(annotator, paragraphs).items()}
            given = score_annotator(annotator, paragraphs, gold_sentences=True)
            listed = ", ".join(f"{name} {f1:.4f}" for name, f1 in given.items() if name != "sentences")
            notes.append(f"{split}, gold sentences: {listed}")
            if self._job.names:
                notes.append(
                    f"{split} split of the names, gold tokens: F1 {self._names_f1(tagger, split):.4f}"
                )
        return {"scores": scores, "notes": notes}

    def _names_f1(self, tagger: _Classifier[Tagger], split: str) -> float:
        names = self._classifiers["names"]
        weights = unpack_quantised(self._packed(names))
        examples = self._naming_examples(tagger, split)
        return f1_of([{"counts": names.part.evaluate(example, weights)} for example in examples])["f1"]


def train(run: Run, job: AnnotatorJob, inputs: Mapping[str, str]) -> Outcome:
    return _Training(run, job, inputs).outcome()


RECIPE = Recipe(AnnotatorJob, train)
