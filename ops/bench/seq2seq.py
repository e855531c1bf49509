"""Raw text to PENMAN on two cores, against a sequence-to-sequence model of the size of amrlib's.

The peer is a stand-in for time only. It was never trained on AMR, so it is made to write as many tokens as
the mean gold graph has, and what it writes is thrown away.
"""

import random
import time
from collections.abc import Iterator
from statistics import mean

import torch
from transformers import AutoModelForSeq2SeqLM, AutoTokenizer
from transformers.utils.logging import disable_progress_bar

from amrbatch.amr.graph import Graph, without_wiki
from amrbatch.amr.splits import read_named
from amrbatch.errors import AmrbatchError
from ops.bench.comparing import CORES, Comparison, side_by_side
from ops.bench.measuring import rate
from ops.bench.throughput import parsing_rate

MODEL = "google/flan-t5-base"
BATCH = 32


class StandIn:
    def __init__(self, golds: list[Graph]) -> None:
        disable_progress_bar()  # it would be drawn across the table
        torch.set_num_threads(CORES)
        self._tokeniser = AutoTokenizer.from_pretrained(MODEL)
        self._model = AutoModelForSeq2SeqLM.from_pretrained(MODEL, dtype=torch.float32).eval()
        self.length = round(mean(map(len, self._tokeniser(list(map(linearised, golds))).input_ids)))

    @torch.inference_mode()
    def generate(self, sentences: list[str], length: int) -> list[str]:
        inputs = self._tokeniser(sentences, padding=True, return_tensors="pt")
        written = self._model.generate(
            **inputs, do_sample=False, num_beams=1, min_new_tokens=length, max_new_tokens=length
        )
        if written.shape[1] != 1 + length:  # the first is the decoder's start token
            raise AmrbatchError(f"{MODEL} wrote {written.shape[1] - 1} tokens, and not {length}")
        return self._tokeniser.batch_decode(written)


def compare(rounds: int) -> Iterator[Comparison | str]:
    entries = [entry for split in read_named("little-prince-3").values() for entry in split.entries]
    sentences = list(dict.fromkeys(entry.sentence for entry in entries))
    peer, draw = StandIn([entry.graph for entry in entries]), random.Random(1)
    peer.generate(["This brings the weights into memory."] * BATCH, 2)

    def theirs() -> float:
        batch = draw.sample(sentences, BATCH)
        return rate(BATCH, lambda: peer.generate(batch, peer.length), time.perf_counter)

    measured = side_by_side(lambda: parsing_rate(sentences, CORES), theirs, rounds)
    name = f"`{MODEL}`, a stand-in for time only"
    yield Comparison("Raw text to PENMAN, two cores", name, "sentences/s", measured, 1000, aim=3000)
    yield (
        f"In each round amrbatch parses {len(sentences):,} sentences, and T5 writes {peer.length} tokens"
        f" for each of {BATCH} of them."
    )


def linearised(graph: Graph) -> str:
    """The less there is to write, the faster the peer: no variables, `:wiki` or indentation."""
    nodes, edges = without_wiki(graph)
    seen = set()

    def write(node: int) -> str:
        if nodes[node].variable is None or node in seen:
            return nodes[node].label
        seen.add(node)
        below = [f":{role} {write(target)}" for source, role, target in edges if source == node]
        return f"({' '.join([nodes[node].label, *below])})"

    return write(0)
