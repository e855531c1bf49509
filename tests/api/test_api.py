import copy
import itertools
import pickle
import shutil
import subprocess
import sys
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import penman
import pytest
from hypothesis import given
from hypothesis import strategies as st

import amrbatch
from amrbatch.amr.corpus import read_corpus
from tests import runs

SENTENCE = "Yesterday, the well-known boy didn't visit New York twenty two times."


@pytest.fixture(scope="module")
def parser(finished):
    return amrbatch.load_parser(str(finished.folder))


@pytest.fixture(scope="module")
def sentences(finished):
    return [entry.sentence for entry in read_corpus(finished.job.parent / "train.amr").entries]


def python(code, folder):
    (folder / "script.py").write_text(code)
    return subprocess.run(
        [sys.executable, "script.py"], cwd=folder, capture_output=True, text=True, check=True
    )


def test_importing_the_package_loads_no_library(tmp_path):
    loaded = python("import amrbatch, sys; print(*sys.modules)", tmp_path).stdout.split()
    assert not {"numpy", "penman", "pydantic", "amrbatch.api"}.intersection(loaded)


def test_a_clone_that_is_not_compiled_says_so(tmp_path):
    unbuilt = shutil.ignore_patterns("*.so", "*.amrb")
    shutil.copytree(amrbatch.__path__[0], tmp_path / "amrbatch", ignore=unbuilt)
    with pytest.raises(subprocess.CalledProcessError) as failed:
        python("from amrbatch import load_parser", tmp_path)
    assert f"{tmp_path / 'amrbatch'} is not compiled; start Python in another folder" in failed.value.stderr


def test_every_public_name_is_there_and_no_other():
    assert all(getattr(amrbatch, name) for name in amrbatch.__all__)
    assert not hasattr(amrbatch, "parse")


def test_type_checkers_are_told_of_the_same_names():
    stub = {}
    exec(Path(amrbatch.__file__).with_suffix(".pyi").read_text(), stub)
    assert stub["__all__"] == amrbatch.__all__
    assert all(stub[name] is getattr(amrbatch, name) for name in stub["__all__"] if name != "__version__")


def test_graphs_are_those_of_the_command_line(parser, finished, sentences):
    printed = runs.amrbatch("parse", "--model", finished.folder, stdin="\n".join(sentences)).stdout
    assert list(parser.parse_stream(sentences, batch_size=7)) == penman.loads(printed)


def test_each_node_has_offsets_and_the_tokens_that_cover_them(parser):
    graph = parser.parse(SENTENCE)
    markers = penman.surface.alignments(penman.decode(penman.encode(graph)))
    assert set(graph.offsets) == set(markers) == {*graph.instances(), *graph.attributes()}
    assert graph.metadata["tok"].split() == list(graph.tokens)
    for triple, (start, end) in graph.offsets.items():
        assert SENTENCE[start:end].replace(" ", "") in "".join(
            graph.tokens[i] for i in markers[triple].indices
        )
    assert (SENTENCE.index("boy"), SENTENCE.index(" didn")) in graph.offsets.values()


def test_decomposed_accents_give_the_same_graph_with_offsets_into_the_text_as_given(parser):
    composed = "Zoë saw the café in 서울."
    given = unicodedata.normalize("NFD", composed)
    graph, clean = parser.parse(given), parser.parse(composed)
    assert (graph, graph.sentence) == (clean, given)
    for triple, (start, end) in graph.offsets.items():
        assert unicodedata.normalize("NFC", given[start:end]) == composed[slice(*clean.offsets[triple])]


@given(st.text() | st.text('ab1 ."\\()~#:/\n\u0301\u200b\u2028'))
def test_any_text_gives_a_graph_that_penman_reads_back_and_that_draws(parser, text):
    graph = parser.parse(text)
    assert penman.decode(graph.to_penman()) == penman.decode(graph.to_penman(alignments=True)) == graph
    assert ElementTree.fromstring(graph._repr_svg_()).tag.endswith("svg")


def test_a_sentence_past_the_limit_is_a_flagged_fallback_among_real_graphs(parser):
    graphs = list(parser.parse_stream(["Cats sleep.", "cat " * 6000, "Dogs bark."], batch_size=3))
    assert [bool(graph.fallback) for graph in graphs] == [False, True, False]
    assert penman.decode(graphs[1].to_penman()).metadata["fallback"] == graphs[1].fallback


def test_a_stream_reads_no_further_than_it_must(parser):
    numbers = itertools.count()
    graphs = parser.parse_stream(f"I see {number} cats." for number in numbers)
    assert (next(graphs).sentence, next(numbers)) == ("I see 0 cats.", 1)


def test_what_is_not_a_sentence_is_a_type_error(parser):
    with pytest.raises(TypeError, match="many sentences"):
        parser.parse_stream("One sentence.")
    with pytest.raises(TypeError, match="not list"):
        parser.parse(["Cats", "sleep"])


def test_many_threads_get_the_same_graphs_as_one(parser, sentences):
    def parse(sentence):
        return parser.parse(sentence).to_penman(alignments=True)

    expected = list(map(parse, sentences))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(16) as threads:
            assert list(threads.map(parse, sentences * 4)) == expected * 4
    finally:
        sys.setswitchinterval(interval)


def test_a_graph_survives_being_copied_or_sent_to_another_process(parser):
    graph = parser.parse(SENTENCE)
    for twin in (copy.deepcopy(graph), pickle.loads(pickle.dumps(graph))):
        assert (penman.encode(twin), twin.offsets) == (penman.encode(graph), graph.offsets)


def test_the_picture_follows_a_change_to_the_graph(parser):
    graph = parser.parse("Cats sleep.")
    graph.triples.append((graph.top, ":value", '"<later>"'))
    assert "&lt;later&gt;" in graph._repr_svg_()


def test_aligning_replaces_old_alignments_in_a_copy():
    text = "# ::id 7\n# ::snt Two cats slept.\n(s / sleep-01~e.9 :ARG0~e.8 (c / cat :quant 2) :mod (z / zz))"
    original = penman.decode(text)
    graph = amrbatch.align(original)
    indices = {triple[2]: marker.indices for triple, marker in penman.surface.alignments(graph).items()}
    assert indices == {"sleep-01": (2,), "cat": (1,), "2": (0,)}
    assert (graph, graph.metadata["id"], penman.surface.role_alignments(graph)) == (original, "7", {})
    assert penman.encode(original) == penman.encode(penman.decode(text))


def test_leamr_aligns_every_node_but_wiki_links():
    text = '(c / city :wiki "Oslo" :name (n / name :op1 "Oslo") :mod (z / zz))'
    graph = amrbatch.align(text, "Snowy Oslo.", method="leamr")
    words = {triple[1:]: graph.sentence[slice(*span)] for triple, span in graph.offsets.items()}
    name = [(":instance", "city"), (":instance", "name"), (":op1", '"Oslo"')]
    assert words == dict.fromkeys(name, "Oslo") | {(":instance", "zz"): "Snowy"}


def test_files_objects_and_text_score_as_on_the_command_line(finished):
    files = finished.folder / "predictions" / "dev.amr", finished.job.parent / "dev.amr"
    objects, texts = penman.load(files[0]), files[1].read_text().split("\n\n")
    evaluation = amrbatch.score(objects[::-1], iter(texts))
    assert (evaluation.pairs, evaluation.paired_by) == (amrbatch.score(*files).pairs, "id")
    printed = runs.amrbatch("score", *files).stdout
    assert (
        "F1         {:.4f}\nInterval   {:.4f} to {:.4f}".format(evaluation.f1, *evaluation.interval)
        in printed
    )


@pytest.mark.parametrize(
    ("call", "problem"),
    [
        (lambda: amrbatch.align("(c / cat)"), "no ::snt"),
        (lambda: amrbatch.align("(c / cat)", "cat " * 3000), "tokens"),
        (lambda: amrbatch.align("(c / cat", "Cats."), "bracket is missing"),
        (lambda: amrbatch.align("(c / cat)", "Cats.", method="magic"), "unknown method"),
        (lambda: amrbatch.score("(c / cat)", ["(c / cat)"]), "in a list"),
        (lambda: amrbatch.score(["(c / cat)"] * 2, ["(c / cat)"]), "2 in <system>, 1 in <gold>"),
        (
            lambda: amrbatch.score(["(c / cat)"], penman.Graph([(v, ":instance", "x") for v in "ab"])),
            "<gold>:1",
        ),
        (
            lambda: amrbatch.train("vdagger", overrides={"learner": {"epoch": 1}}),
            "overrides: .*learner.epochs",
        ),
        (lambda: amrbatch.load_parser("nowhere"), "no such model"),
    ],
)
def test_a_mistake_is_an_input_error(call, problem):
    with pytest.raises(amrbatch.InputError, match=problem):
        call()


def test_a_script_with_no_main_guard_trains_the_model_of_the_command_line(finished, tmp_path):
    call = f"amrbatch.train({str(finished.job)!r}, overrides={{'learner': {{'epochs': 2}}}})"
    assert python(f"import amrbatch\nprint({call}.folder)", tmp_path).stdout == "runs/small\n"
    assert runs.model_hash(tmp_path / "runs/small") == finished.hash
