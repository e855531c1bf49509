import gzip
import json
import re
import subprocess
import sys
from xml.etree import ElementTree

import penman
import pytest

from amrbatch.amr.parser import MAX_TOKENS
from amrbatch.text import decoding
from tests.runs import amrbatch, one_line_error

SENTENCES = ["Zoë wants to go.", 'She said "go (now)" to <b>A&B</b> in C:\\new.', "The well-known boy slept."]
TEXT = "\n".join(SENTENCES) + "\n"
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def parse(finished):
    return lambda *arguments, stdin=None: amrbatch(
        "parse", "--model", finished.folder, *arguments, stdin=stdin
    )


def records(result):
    assert result.exit_code == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def said(result):
    return [(record["id"], record["sentence"]) for record in records(result)]


def test_a_line_has_its_number_as_its_id_and_a_blank_one_has_no_graph(parse):
    graphs = penman.loads(parse(stdin="Go.\n\n  \n# Stay.\n").stdout)
    assert [graph.metadata for graph in graphs] == [{"id": "1", "snt": "Go."}, {"id": "4", "snt": "# Stay."}]


def test_running_text_is_cut_into_sentences(parse):
    result = parse("--from=text", "--to=jsonl", stdin="The boy\n  slept. It was late.\n\nA title\n")
    assert said(result) == [("1", "The boy slept."), ("2", "It was late."), ("3", "A title")]


def test_an_amr_file_is_known_by_its_suffix_and_keeps_its_ids(parse, tmp_path):
    file = tmp_path / "gold file.amr.gz"
    file.write_bytes(gzip.compress("# ::id a.1\n# ::snt Zoë ran.\n(x / unseen)\n".encode("utf-16"), mtime=0))
    result = parse(file, "--to=jsonl")
    assert said(result) == [("a.1", "Zoë ran.")]
    assert "unseen" not in result.stdout


def test_amr_read_as_lines_by_default_gets_a_warning(parse):
    assert "--from amr" in parse(stdin="# ::id a\n").stderr


def test_conllu_gives_its_own_tokens_and_lemmas(parse):
    rows = "# sent_id = s9\n1\tNew York\tgotham\tNOUN\tNN\t_\t0\troot\t_\t_\n"
    [record] = records(parse("--from=conllu", "--to=jsonl", "--alignments", stdin=rows))
    assert (record["id"], record["tokens"]) == ("s9", [{"text": "New York", "start": 0, "end": 8}])
    assert "# ::tok New_York\n" in record["penman"]
    assert "gotham" in record["penman"]


def test_json_lines_keep_their_ids_and_may_hold_any_string(parse):
    lines = r'{"id": 1.10, "sentence": "Zoe\u0308\nran\u2028"}', "", r'{"text": "\ud800"}', '{"sentence": ""}'
    result = parse("--from=jsonl", "--to=jsonl", stdin="\n".join(lines))
    assert said(result) == [("1.10", "Zoë\nran\u2028"), ("3", "\ufffd"), ("4", "")]


@pytest.mark.parametrize(
    ("layout", "good", "bad", "line"),
    [
        ("jsonl", '{"sentence": "Go"}\n', "[" * 100_000 + "\n", 2),
        ("jsonl", '{"sentence": "Go"}\n', '{"sentence": 3}\n', 2),
        ("amr", "# ::snt Go\n(g / go-02)\n\n", "(g / go-02)\n\n", 4),
        ("conllu", "1\tGo\tgo\tVERB\tVB\t_\t0\troot\t_\t_\n\n", "1\tGo\n\n", 3),
    ],
    ids=["deep JSON", "no string", "no sentence", "few columns"],
)
def test_a_malformed_entry_stops_the_job_unless_it_is_skipped(parse, layout, good, bad, line):
    stopped = parse("--from", layout, stdin=good + bad + good)
    assert one_line_error(stopped).startswith(f"error: <stdin>:{line}: ")
    assert len(penman.loads(stopped.stdout)) == 1
    skipped = parse("--from", layout, "--skip-invalid", stdin=good + bad + good)
    assert len(penman.loads(skipped.stdout)) == 2
    assert "skipped 1 invalid of 3" in skipped.stderr


def test_alignments_and_offsets_name_the_same_words(parse):
    for record in records(parse("--to=jsonl", "--alignments", stdin=TEXT)):
        sentence, tokens = record["sentence"], record["tokens"]
        written = penman.decode(record["penman"]).metadata["tok"].split(" ")
        assert written == [sentence[token["start"] : token["end"]] for token in tokens]
        marks = re.findall(r"~e\.([\d,]+)", record["penman"])
        marked = ["".join(written[int(number)] for number in mark.split(",")) for mark in marks]
        assert sorted(marked) == sorted(sentence[node["start"] : node["end"]] for node in record["nodes"])


def test_several_graphs_make_one_svg_in_which_text_stays_text(parse, tmp_path):
    streamed = parse("--to=svg", stdin=TEXT + "a\0b\uffff\n").stdout_bytes
    panels = ElementTree.fromstring(streamed).findall(f"{SVG}svg")
    captions = [panel.find(f"{SVG}g/{SVG}text").text for panel in panels]
    assert captions == [f"{n}: {text}" for n, text in enumerate([*SENTENCES, "a\ufffdb\ufffd"], 1)]
    assert int(panels[1].get("y")) == int(panels[0].get("height"))
    parse("--to=svg", "-o", tmp_path / "out.svg", stdin=TEXT + "a\0b\uffff\n")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("out.svg", streamed)]


def test_text_stays_inside_the_strings_of_dot(parse):
    dot = parse("--to=dot", stdin=SENTENCES[1]).stdout
    assert r'label="1: She said \"go (now)\" to <b>A&amp;B</b> in C:\\new."' in dot
    assert not re.search(r'["\\&]', re.sub(r'"(\\.|[^"\\])*"', "", dot))


def test_a_sentence_or_line_past_a_limit_is_flagged_and_counted(parse, monkeypatch):
    monkeypatch.setattr(decoding, "MAX_LINE_BYTES", 120_001)
    result = parse("--to=jsonl", stdin=f"Go.\n{'a ' * (MAX_TOKENS + 1)}\n{'é' * 200_000}\nGo.\n")
    assert [bool(record["fallback"]) for record in records(result)] == [False, True, True, False]
    assert records(result)[2]["sentence"] == "é" * 60_000
    assert "2 of 4 sentences got a fallback graph; the first is id '2'" in result.stderr


def test_the_input_is_never_overwritten(parse, tmp_path):
    (tmp_path / "in").write_text(TEXT)
    assert "replace" in one_line_error(parse(tmp_path / "in", "-o", tmp_path / "in"))


@pytest.mark.parametrize("workers", ["1", "2"])
def test_a_pipe_gets_each_graph_at_once_and_may_close(finished, workers):
    command = [sys.executable, "-m", "amrbatch", "parse", "--to=jsonl", "--workers", workers]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*command, "--model", finished.folder], bufsize=0, **pipes) as process:
        for sentence in SENTENCES:
            process.stdin.write(f"{sentence}\n".encode())
            assert json.loads(process.stdout.readline())["sentence"] == sentence
        process.stdout.close()
        process.stdin.write(b"Nobody reads this.\n")
        assert (process.wait(60), process.stderr.read()) == (0, b"")
