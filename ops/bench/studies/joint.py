"""The tables of docs/joint-parser.md: variants of the joint parser on dev, and its speed.

    python -m ops.bench.studies.joint --corpus little-prince
    python -m ops.bench.studies.joint --corpus little-prince --model runs/joint     # only beams and speed

Each variant is a short run without the test set. The runs share the stages before training. The beams are
compared on one model. Speed is from raw text to PENMAN in one process, by processor time.
"""

import argparse
import tempfile
from pathlib import Path

from amrbatch.amr.corpus import Corpus
from amrbatch.amr.joint.model import JointDecoder
from amrbatch.amr.parser import Parser
from amrbatch.amr.smatch import score_corpus
from amrbatch.amr.splits import read_named
from amrbatch.job.loading import load_annotator
from amrbatch.store.models import read_model
from ops.bench.measuring import ROOT
from ops.bench.samples import write_sample
from ops.bench.studies.pace import microseconds_a_token, sentences_a_second
from ops.bench.studies.variants import Variants
from ops.bench.tables import heading, row

JOB = ROOT / "jobs" / "joint.yaml"
FEATURES = ("[jamr]", "[jamr, lexical]", "[jamr, lexical, syntax]")
USUAL: dict[str, object] = {"mode": "joint", "features": FEATURES[-1], "update": "max-violation"}
BEAMS = (1, 2, 4, 8, 16)
LENGTHS = (10, 25, 50, 100, 200, 400)


def compare(variants: Variants) -> None:
    def score(name: str = "dev Smatch", **changes: object) -> str:
        return f"{variants.run(USUAL | changes).scores[name]:.3f}"

    heading("`features`", "Pipeline", "Joint")
    for features in FEATURES:
        row(f"`{features}`", *(score(mode=mode, features=features) for mode in ("pipeline", "joint")))
    heading("Change", "Dev Smatch")
    row("`mode: gold-concepts`", score("dev Smatch, given the gold concepts", mode="gold-concepts"))
    row("`update: early`", score(update="early"))


def time_parsing(model: Path, dev: Corpus, options: argparse.Namespace) -> None:
    sentences, golds = [each.sentence for each in dev.entries], [each.graph for each in dev.entries]
    annotator, content = load_annotator(model), read_model(model)["decoder"]
    parsers = {beam: Parser(annotator, JointDecoder({**content, "beam": beam})) for beam in BEAMS}
    words = sum(len(sentence.split()) for sentence in sentences) / len(sentences)
    print(f"\n{len(sentences)} sentences of {words:.1f} words")
    heading("Beam", *BEAMS)
    parses = [parser.parse_batch(sentences) for parser in parsers.values()]
    row("Dev Smatch", *(f"{score_corpus([each.graph for each in some], golds).f1:.3f}" for some in parses))
    rates = [sentences_a_second(parser, sentences, options.repeats) for parser in parsers.values()]
    row("Sentences a second", *(f"{rate:,.0f}" for rate in rates))

    times = microseconds_a_token(parsers[4], sentences, LENGTHS, options.tokens, options.repeats)
    heading("Tokens in a sentence", *LENGTHS)
    row("µs a token, at beam 4", *(f"{each:.0f}" for each in times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--corpus", default="starter")
    parser.add_argument("--model", type=Path, help="time this model, and train none")
    parser.add_argument("--iterations", type=int, default=2)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--tokens", type=int, default=1_200, help="to parse at each length")
    options = parser.parse_args()

    splits = read_named(options.corpus)
    if options.model:
        time_parsing(options.model, splits["dev"], options)
        return
    with tempfile.TemporaryDirectory() as root:
        flags: list[object] = ["--workers", options.workers, f"--set=iterations={options.iterations}"]
        for split in ("train", "dev"):
            flags += [f"--{split}", write_sample(splits[split].entries, Path(root, f"{split}.amr"))]
        variants = Variants(JOB, Path(root), flags)
        compare(variants)
        time_parsing(variants.run(USUAL).model, splits["dev"], options)


if __name__ == "__main__":
    main()
