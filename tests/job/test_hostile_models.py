"""Models whose content was changed and then sealed with a right checksum."""

import copy
import hashlib
import random
import struct
import tracemalloc
from functools import cache

import numpy as np
import penman
import pytest

from amrbatch.amr.formats import Format
from amrbatch.amr.notation import from_penman
from amrbatch.amr.sources import Input
from amrbatch.errors import InputError
from amrbatch.job.loading import load_parse_work, load_parser
from amrbatch.learn.quantising import pack_quantised
from amrbatch.learn.weights import Weights, table_size
from amrbatch.sdp.files import read_graphs
from amrbatch.store.archives import write_archive
from amrbatch.store.models import read_model
from tests.online_jobs import ONLINE_JOBS

SENTENCES = ["The boys didn't want to visit New York in 2019.", "She slept and he ate three apples."]
STRANGE = [
    *(None, True, -1, 0, 1, 30, 255, 2**31, 2**63, 0.5, float("nan"), float("inf"), b"", b"\xff" * 8),
    *("", " ", "a b", "a\nb", '"', "(", ")", ":", "/", "~", "#", "\\", "-of", "\0", "\u2028", "x" * 20_000),
    *([], [[]], [None], ["a"], [0] * 5000, {}, {"": None}, {b"a": "b"}),
]


@pytest.fixture(scope="module")
def content(finished):
    return cut_down(finished.folder)


@pytest.fixture(scope="module")
def content_of(finished_online):
    return cache(lambda parser: cut_down(finished_online(parser).folder))


def cut_down(folder):
    """A trained model, with its annotator's tables cut down so that it loads quickly."""
    content = read_model(folder)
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
    if content.get("parser") == "sdp":
        return refusal_of_dependencies(file)
    try:
        parser = load_parser(file)
    except InputError as error:
        return str(error)
    for sentence in SENTENCES:
        text = parser.parse(sentence).penman("1", sentence)
        assert len(from_penman(text).edges) == len(penman.decode(text).triples) - text.count(" / ")
    return None


def refusal_of_dependencies(file):
    try:
        work = load_parse_work(file, Format(None))
    except InputError as error:
        return str(error)
    pieces = work(0, [Input("1", sentence) for sentence in SENTENCES])
    file.with_suffix(".sdp").write_bytes(work.opening + b"".join(piece.content for piece in pieces))
    assert len(list(read_graphs(file.with_suffix(".sdp")))) == len(SENTENCES)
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


def count_refusals(content, file, tries, below=None):
    rng = random.Random(1)
    refused = 0
    for _ in range(tries):
        path = [below, *random_path(rng, content[below])] if below else random_path(rng, content)
        problem = refusal(changed(content, path, lambda value: mutated(rng, value)), file)
        if problem is not None:
            refused += 1
            assert problem.isprintable(), path
            assert len(problem) < 600, path
    return refused


@pytest.mark.filterwarnings("error")
def test_any_change_gives_a_one_line_refusal_or_valid_graphs(content, tmp_path):
    assert 100 < count_refusals(content, tmp_path / "m.amrb", 400) < 380


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("parser", ONLINE_JOBS)
def test_so_does_any_change_to_a_parser_that_learns_online(content_of, tmp_path, parser):
    own = "semantics" if parser == "sdp" else "decoder"
    assert 40 < count_refusals(content_of(parser), tmp_path / "m.amrb", 200, own) < 190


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


@pytest.mark.parametrize(
    ("parser", "path", "change", "problem"),
    [
        ("sdp", "semantics relations model values", every("nan"), "not a number"),
        ("sdp", "semantics relations pruner bits", lambda _: 30, "bitmap"),
        ("sdp", "semantics relations design unique", lambda _: [10**6], "out of range"),
        ("sdp", "semantics inventory outgoing", lambda _: {"DT": [255]}, "out of range"),
        ("sdp", "semantics inventory labels", lambda labels: ["a\tb"] * len(labels), "control character"),
        ("turbo", "decoder tagger values", every("inf"), "infinite"),
        ("turbo", "decoder relations design threshold", lambda _: float("nan"), "no probability"),
        ("turbo", "decoder roles roles", lambda roles: [*roles, *["mod"] * 256], "too many"),
        ("sdp", "semantics inventory senses", lambda _: {"tag NN": ["a\tb"]}, "control character"),
        ("sdp", "semantics inventory labels", lambda labels: [""] * len(labels), "empty"),
        ("turbo", "decoder roles common", lambda _: {}, "missing"),
        ("joint", "decoder weights values", every("-3e38"), "infinite"),
        ("joint", "decoder lexicon shapes", lambda shapes: [[[0, "mod", "a"]] * 40] * len(shapes), "no tree"),
        ("joint", "decoder beam", lambda _: 0, "a beam holds"),
        ("joint", "decoder beam", lambda _: 2**31, "a beam holds"),
        ("joint", "decoder lexicon shapes", lambda shapes: [[[1, "mod", "a"]]] * len(shapes), "no tree"),
    ],
)
def test_so_is_that_of_a_parser_that_learns_online(content_of, tmp_path, parser, path, change, problem):
    assert problem in refusal(changed(content_of(parser), path.split(), change), tmp_path / "m.amrb")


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
