"""The ablation of the second-order parser on semantic roles: labelled F on EWT dev, and speed on one core.

python -m ops.bench.studies.semantics runs/parts

Runs that the folder already holds are not trained again.
"""

import argparse
from pathlib import Path

from amrbatch.data.corpora import locate_splits
from amrbatch.sdp.files import read_graphs
from amrbatch.sdp.model import SemanticParser
from amrbatch.store.models import MODEL, read_model
from amrbatch.text.builtin import BuiltinAnnotator
from ops.bench.measuring import median_rate, scores_of, watch

GROUPS = {  # each row has the parts of those above it
    "arc-factored": ["predicates", "arcs", "labels"],
    "siblings": ["siblings", "consecutive-siblings"],
    "co-parents": ["co-parents", "consecutive-co-parents"],
    "grandparents": ["grandparents"],
}


def tokens_a_second(folder: Path, repeats: int) -> float:
    """Pruning, features and decoding; not annotation."""
    content = read_model(folder)
    parser = SemanticParser(BuiltinAnnotator(content["annotator"]), content["semantics"])
    graphs = read_graphs(locate_splits("ewt")["dev"])
    sentences = [parser.preparer.prepared(graph.sentence) for graph in graphs]
    tokens = sum(len(sentence.tokens) for sentence in sentences)
    return median_rate(tokens, lambda: [parser.parse("", sentence) for sentence in sentences], repeats)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--iterations", type=int, default=4)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()

    parts: list[str] = []
    for name, more in GROUPS.items():
        parts += more
        folder = options.folder / name
        settings = [f"--set=parts=[{','.join(parts)}]", f"--set=iterations={options.iterations}"]
        if not (folder / MODEL).exists():
            watch("run", "turbo-srl", "--out", folder, *settings)
        scores = scores_of(folder)
        both = f"labelled F {scores['dev labelled F']:.4f}, unlabelled {scores['dev unlabelled F']:.4f}"
        print(f"{name}: {both}, {tokens_a_second(folder, options.repeats):,.0f} tokens/s")


if __name__ == "__main__":
    main()
