import json
from xml.etree import ElementTree

import penman
import pytest
from hypothesis import given
from hypothesis import strategies as st
from prometheus_client.parser import text_string_to_metric_families

from amrbatch.amr.parser import Parser
from amrbatch.serve.messages import ParseResponse
from tests.serve.servers import in_thread

BOY = {"sentences": ["The boy wants to go."]}


def graphs_of(client, sentences, **options):
    response = client.post("/parse", json={"sentences": sentences, **options})
    assert response.status_code == 200
    return response.json()["graphs"]


def test_each_sentence_gets_the_parsers_graph_in_order(client, parser):
    sentences = ["", " \n", *(f"The boy saw {number} girls." for number in range(40))]
    expected = [parser.parse(text).penman(str(number), text) for number, text in enumerate(sentences, 1)]
    assert [graph["penman"] for graph in graphs_of(client, sentences)] == expected
    assert graphs_of(client, []) == []


@given(st.lists(st.text(), max_size=3))
def test_any_text_gets_a_graph_and_a_drawing_as_openapi_describes(client, sentences):
    graphs = graphs_of(client, sentences, svg=True)
    ParseResponse.model_validate({"graphs": graphs}, strict=True)
    assert len(graphs) == len(sentences)
    for graph in graphs:
        assert penman.decode(graph["penman"]).instances()
        assert len(ElementTree.fromstring(graph["svg"]).findall(".//*[@data-node]")) == len(graph["nodes"])


def test_a_drawing_comes_only_on_request(client):
    assert "svg" not in graphs_of(client, ["Go."])[0]


def test_a_form_content_type_and_a_byte_order_mark_are_forgiven(client):
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    response = client.post("/parse", content=json.dumps(BOY).encode("utf-8-sig"), headers=headers)
    assert response.json() == client.post("/parse", json=BOY).json()


@pytest.mark.parametrize(
    ("body", "status", "clue"),
    [
        (b"", 400, "not JSON"),
        (b'{"sentences": ["Go."', 400, "line 1"),
        (b'{"sentences": ["caf\xe9"]}', 400, "UTF-8"),
        (rb'{"sentences": ["\ud83d"]}', 400, "whole characters"),
        (rb'{"sentences": ["\ude00"]}', 400, "whole characters"),
        pytest.param(b"[" * 100_000, 400, "recursion", id="deep"),
        (b'["Go."]', 422, "the body"),
        (b"{}", 422, "sentences: "),
        (b'{"sentences": "Go."}', 422, "sentences: "),
        (b'{"sentences": ["Go.", NaN]}', 422, "sentences.1: "),
        (b'{"sentences": [], "svg": "no"}', 422, "svg: "),
        (b'{"sentences": [], "swg": true}', 422, "swg: "),
    ],
)
def test_a_bad_body_is_told_what_is_wrong(client, body, status, clue):
    response = client.post("/parse", content=body)
    assert response.status_code == status
    assert clue in response.json()["detail"]


def test_a_token_guards_parsing_and_metrics_alone(parser):
    with in_thread(parser, token="sesame") as client:
        for wrong in (
            b"",
            b"Bearer",
            b"Bearer sesam",
            b"Bearer sesame2",
            b"Basic sesame",
            b"Bearer s\xe9same",
        ):
            response = client.post("/parse", json=BOY, headers={"Authorization": wrong})
            assert (response.status_code, response.headers["WWW-Authenticate"]) == (401, "Bearer")
        assert client.get("/metrics").status_code == 401
        assert [client.get(path).status_code for path in ("/", "/health", "/openapi.json")] == [200] * 3
        client.headers["Authorization"] = "bearer sesame"
        assert client.post("/parse", json=BOY).status_code == client.get("/metrics").status_code == 200
        schema = client.get("/openapi.json").json()
    ((scheme,),) = schema["paths"]["/parse"]["post"]["security"]
    assert schema["components"]["securitySchemes"][scheme]["scheme"] == "bearer"


def test_openapi_gives_an_example_that_works_and_no_page_with_outside_scripts(client):
    operation = client.get("/openapi.json").json()["paths"]["/parse"]["post"]
    sentences = operation["requestBody"]["content"]["application/json"]["schema"]["properties"]["sentences"]
    assert graphs_of(client, sentences["examples"][0])
    assert {"413", "503"} < set(operation["responses"])
    assert client.get("/docs").status_code == client.get("/redoc").status_code == 404


def test_metrics_count_requests_sentences_and_fallbacks(parser):
    class Failing:
        def words_of(self, sentence):
            return []

        def decode(self, batch):
            raise ValueError("out of order")

    with in_thread(Parser(parser.annotator, Failing())) as client:
        assert [graph["fallback"] for graph in graphs_of(client, ["Go.", "Stay."])] == ["out of order"] * 2
        client.post("/parse", content=b"?")
        client.get("/one")
        client.get("/two")
        families = text_string_to_metric_families(client.get("/metrics").text)
    values = {
        (each.name, *each.labels.values()): each.value for family in families for each in family.samples
    }
    assert values["amrbatch_requests_total", "/parse", "200"] == 1
    assert values["amrbatch_requests_total", "/parse", "400"] == 1
    assert values["amrbatch_requests_total", "other", "404"] == 2
    assert values["amrbatch_sentences_total",] == values["amrbatch_fallbacks_total",] == 2
    assert values["amrbatch_parse_seconds_count",] == 1


def test_decomposed_accents_give_the_answer_of_composed_ones(client):
    assert graphs_of(client, ["Rene\u0301e sleeps."]) == graphs_of(client, ["Ren\xe9e sleeps."])


def test_a_heap_of_accents_is_not_sorted(client):
    heap = "a" + "\u0301\u0323" * 150
    assert graphs_of(client, [heap])[0]["sentence"] == heap


def test_an_overlong_sentence_gets_a_fallback_and_spares_its_neighbours(client):
    graphs = graphs_of(client, ["Go.", "go " * 100_000, "Stay."], svg=True)
    assert [graph["fallback"] is None for graph in graphs] == [True, False, True]
