"""Models whose content was changed and then sealed with a right checksum."""

import copy
import hashlib
import random
import struct
import tracemalloc

import numpy as np
import penman
import pytest

from amrbatch.amr.notation import from_penman
from amrbatch.amr.parser import Parse
from amrbatch.amr.transition.model import TransitionDecoder
from amrbatch.errors import InputError
from amrbatch.job.loading import load_parser
from amrbatch.learn.quantising import pack_quantised
from amrbatch.learn.weights import Weights, table_size
from amrbatch.store.files import write_archive
from amrbatch.store.models import read_model

SENTENCES = ["The boys didn't want to visit New York in 2019.", "She slept and he ate three apples."]
STRANGE = [
    *(None, True, -1, 0, 1, 30, 255, 2**31, 2**63, 0.5, float("nan"), float("inf"), b"", b"\xff" * 8),
    *("", " ", "a b", "a\nb", '"', "(", ")", ":", "/", "~", "#", "\\", "-of", "\0", "\u2028", "x" * 20_000),
    *([], [[]], [None], ["a"], [0] * 5000, {}, {"": None}, {b"a": "b"}),
]


@pytest.fixture(scope="module")
def content(finished):
    """A trained model, with its annotator's tables cut down so that it loads quickly."""
    content = read_model(finished.folder)
    annotator, rng = content["annotator"], np.random.default_rng(1)
    for part in annotator["parts"].values():
        part["weights"] = pack_quantised(Weights(rng.normal(size=table_size(8)).astype(np.float32)), 5000)
    words = " ".join(SENTENCES).lower().split()
    annotator["lexicon"] = {word: entry for word, entry in annotator["lexicon"].items() if word in words}
    lemmas, names = annotator["lemmas"], annotator["parts"]["names"]["design"]
    lemmas["rules"] = {key: rules for key, rules in lemmas["rules"].items() if key.endswith((" s", " d"))}
    lemmas["known"], lemmas["exceptions"] = ["NOUN boy"], {"VERB VBD ate": "eat"}
    names["listed"], names["habits"] = {"york": "place"}, {"york": "located"}
    return content


def changed(content, path, change):
    if not path:
        return change(content)
    content = copy.copy(content)
    content[path[0]] = changed(content[path[0]], path[1:], change)
    return content


def refusal(content, file):
    """The error's text, or None after checking that the model gives valid graphs."""
    write_archive(file, content)
    try:
        parser = load_parser(file)
    except InputError as error:
        return str(error)
    for sentence in SENTENCES:
        text = parser.parse(sentence).penman("1", sentence)
        assert len(from_penman(text).edges) == len(penman.decode(text).triples) - text.count(" / ")
    return None


def random_path(rng, value):
    path = []
    while isinstance(value, dict | list) and value and (len(path) < 2 or rng.random() < 0.85):
        keys = [key for key in value if key != "settings"] if isinstance(value, dict) else range(len(value))
        path.append(rng.choice(keys[:8] if rng.random() < 0.7 else keys))  # the first are the most used
        value = value[path[-1]]
    return path


def mutated(rng, value):
    if rng.random() < 0.5 or not value:
        return rng.choice(STRANGE)
    if isinstance(value, bytes | memoryview):
        at = rng.randrange(len(value))
        return bytes(value[:at]) + rng.choice([b"", b"\xff" * 4, rng.randbytes(4)]) + bytes(value[at + 4 :])
    if isinstance(value, dict):
        dropped = rng.choice(list(value))
        return {key: item for key, item in value.items() if key != dropped}
    if isinstance(value, list):
        return rng.choice([value[1:], value[::-1], value * 2])
    if isinstance(value, str):
        return value + rng.choice([text for text in STRANGE if isinstance(text, str)])
    return value + rng.choice([-1, 1, 1000])


@pytest.mark.filterwarnings("error")
def test_any_change_gives_a_one_line_refusal_or_valid_graphs(content, tmp_path):
    rng = random.Random(1)
    refused = 0
    for _ in range(400):
        path = random_path(rng, content)
        problem = refusal(changed(content, path, lambda value: mutated(rng, value)), tmp_path / "m.amrb")
        if problem is not None:
            refused += 1
            assert problem.isprintable(), path
            assert len(problem) < 600, path
    assert 100 < refused < 380


def every(value):
    return lambda values: np.full(len(values) // 4, value, "<f4").tobytes()


@pytest.mark.parametrize(
    ("path", "change", "problem"),
    [
        ("decoder weights values", every("nan"), "not a number"),
        ("decoder weights values", every("-inf"), "infinite"),
        ("decoder lexicon roles", lambda roles: ["a (b", *roles[1:]], "PENMAN"),
        ("decoder lexicon roles", lambda roles: ["-of", *roles[1:]], "PENMAN"),
        ("decoder lexicon labels", lambda labels: [None, *labels[1:]], "labels"),
        ("decoder lexicon entries", lambda entries: entries | {"": [[0] * 10**5] * 5}, "more than 512"),
        ("decoder lexicon spellings", lambda _: {"york": 1}, "spellings"),
        ("decoder templates", lambda _: ["phase\nerror: no"], "control character"),
        ("decoder clusters", lambda _: {"the": 101}, "clusters"),
        ("parser", lambda _: "a\nb", "no proper name"),
        ("annotator parts tagger weights largest", lambda _: float("nan"), "finite"),
        ("annotator parts tagger design tags", lambda tags: [[1, None]] * len(tags), "tags"),
        ("annotator parts parser design relations", lambda _: ["a\tb"], "control character"),
        ("annotator parts names design habits", lambda _: [], "habits"),
        ("annotator lemmas rules", lambda _: {"NOUN NNS s": [["s", 1]]}, "rules"),
        ("annotator lexicon", lambda _: {"the": "1=" + "1 " * 3000}, "lexicon"),
    ],
)
def test_content_that_would_fail_later_is_refused_at_once(content, tmp_path, path, change, problem):
    assert problem in refusal(changed(content, path.split(), change), tmp_path / "m.amrb")


@pytest.mark.parametrize("label", ["", "a b", '"', "a)", "#", "\\", "a~1", "a\nb"])
def test_any_label_is_written_as_valid_penman(content, tmp_path, label):
    relabelled = changed(content, ["decoder", "lexicon", "labels"], lambda labels: [label] * len(labels))
    assert refusal(relabelled, tmp_path / "m.amrb") is None


def peak_while_refused(file):
    tracemalloc.start()
    try:
        with pytest.raises(InputError):
            load_parser(file)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("table", ["decoder weights", "annotator parts tagger weights"])
def test_a_small_file_cannot_ask_for_a_huge_table(content, tmp_path, table):
    write_archive(tmp_path / "m.amrb", changed(content, [*table.split(), "bits"], lambda _: 30))
    assert peak_while_refused(tmp_path / "m.amrb") < 50e6


def test_a_small_file_cannot_ask_for_huge_lists(tmp_path):
    body = (b"\xdd" + (100_000).to_bytes(4)) * 500 + bytes(100_000)
    (tmp_path / "m.amrb").write_bytes(b"AMRB" + struct.pack("<I", 1) + hashlib.sha256(body).digest() + body)
    assert peak_while_refused(tmp_path / "m.amrb") < 50e6


def test_a_parse_too_deep_to_be_read_again_is_refused(content, monkeypatch):
    def chain(depth):
        graph = from_penman("(a / a)")
        nodes = [graph.nodes[0]._replace(variable=f"a{level}") for level in range(depth)]
        return Parse(graph._replace(nodes=nodes, edges=[(n, "mod", n + 1) for n in range(depth - 1)]))

    decoder = TransitionDecoder(content["decoder"])
    monkeypatch.setattr("amrbatch.amr.transition.task.TransitionTask.parse", lambda _, w, __: chain(len(w)))
    assert len(decoder.decode([None] * 400).graph.nodes) == 400
    with pytest.raises(ValueError, match="more than 400 deep"):
        decoder.decode([None] * 401)
