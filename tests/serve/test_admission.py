import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.serve.servers import GatedParser, begin_request, in_thread, status_on, wait_until


def post(client, sentences):
    return client.post("/parse", json={"sentences": sentences})


def wait_for_queue(client, length):
    wait_until(lambda: f"amrbatch_queue_requests {length}.0" in client.get("/metrics").text)


@pytest.fixture(scope="module")
def strict(parser):
    with in_thread(parser, body_bytes=100, sentences=3, queue=1) as client:
        yield client


@pytest.mark.parametrize("chunked", [False, True])
@pytest.mark.parametrize(("size", "status"), [(100, 200), (101, 413), (3_000_000, 413)])
def test_a_body_may_fill_its_limit_and_no_more(strict, chunked, size, status):
    body = b'{"sentences": ["Go."]}'.ljust(size)
    assert (
        strict.post("/parse", content=iter([body[:60], body[60:]]) if chunked else body).status_code == status
    )


@pytest.mark.parametrize(
    ("header", "start"),
    [("Content-Length: 101", b""), ("Transfer-Encoding: chunked", b"65\r\n" + b" " * 0x65 + b"\r\n")],
    ids=["declared", "chunked"],
)
def test_a_large_body_is_refused_before_it_ends(strict, header, start):
    with begin_request(strict, header, start) as connection:
        assert status_on(connection) == 413


def test_sentences_may_fill_their_limit_and_no_more(strict):
    assert post(strict, ["Go."] * 3).status_code == 200
    response = post(strict, ["Go."] * 4)
    assert response.status_code == 413
    assert "at most 3 sentences" in response.json()["detail"]


def test_a_client_that_leaves_in_mid_upload_frees_its_place(strict):
    with begin_request(strict, "Content-Length: 50", b"{"):
        wait_for_queue(strict, 1)
    wait_for_queue(strict, 0)
    assert 'status="500"' not in strict.get("/metrics").text


def test_a_stalled_upload_loses_its_place(parser):
    with (
        in_thread(parser, body_seconds=0.05) as client,
        begin_request(client, "Content-Length: 9") as stalled,
    ):
        assert status_on(stalled) == 408
        wait_for_queue(client, 0)


def test_a_full_queue_refuses_and_health_answers_while_the_parser_is_busy(parser):
    gated = GatedParser(parser)
    with in_thread(gated, queue=2) as client, ThreadPoolExecutor() as pool:
        waiting = [pool.submit(post, client, ["Go."]) for _ in range(2)]
        wait_for_queue(client, 2)
        refused = post(client, ["Go."])
        assert (refused.status_code, refused.headers["Retry-After"]) == (503, "1")
        assert client.get("/health").json()["status"] == "ok"
        gated.gate.set()
        assert [each.result().status_code for each in waiting] == [200, 200]
        assert post(client, ["Go."]).status_code == 200


def test_a_short_request_overtakes_a_long_one(parser):
    gated = GatedParser(parser)
    with in_thread(gated) as client, ThreadPoolExecutor() as pool:
        pool.submit(post, client, ["Go."] * 200)
        wait_until(lambda: gated.seen)
        pool.submit(post, client, ["Stay."])
        wait_for_queue(client, 2)
        gated.gate.set()
    assert len(gated.seen) == 201
    assert gated.seen.index("Stay.") < 100


def test_the_rest_of_an_abandoned_request_is_not_parsed(parser):
    gated = GatedParser(parser)
    body = json.dumps({"sentences": ["Go."] * 200}).encode()
    with in_thread(gated) as client:
        with begin_request(client, f"Content-Length: {len(body)}", body):
            wait_until(lambda: gated.seen)
        wait_for_queue(client, 1)
        gated.gate.set()
        wait_for_queue(client, 0)
    assert len(gated.seen) < 100
