import json
import signal
import socket
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from amrbatch.serve import server
from amrbatch.serve.settings import TOKEN_VARIABLE, read_token
from tests.runs import amrbatch, one_line_error
from tests.serve.servers import PATIENCE, begin_request, in_process, status_on, wait_until


@pytest.fixture(autouse=True)
def _no_token(monkeypatch):
    monkeypatch.delenv(TOKEN_VARIABLE, raising=False)


def is_closed(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0


def test_sigterm_closes_the_port_and_finishes_the_request_in_hand():
    body = json.dumps({"sentences": ["The boy wants to go."] * 50}).encode()
    with in_process() as (process, client), begin_request(client, f"Content-Length: {len(body)}") as begun:
        wait_until(lambda: "amrbatch_queue_requests 1.0" in client.get("/metrics").text)
        process.send_signal(signal.SIGTERM)
        wait_until(lambda: is_closed(client.base_url.port))
        begun.sendall(body)
        assert status_on(begun) == 200
        assert process.wait(PATIENCE) == 0
        assert process.stderr.read() == "stopped\n"


def test_a_second_ctrl_c_ends_the_wait_with_no_traceback():
    with in_process() as (process, client), begin_request(client, "Content-Length: 9"):
        wait_until(lambda: "amrbatch_queue_requests 1.0" in client.get("/metrics").text)
        process.send_signal(signal.SIGINT)
        wait_until(lambda: is_closed(client.base_url.port))
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 0
        assert process.stderr.read() == "stopped\n"


def test_the_options_set_the_token_and_the_limits(tmp_path):
    (tmp_path / "token").write_text("sesame\r\n", encoding="utf-8-sig")
    limits = ["--max-body-bytes", 50, "--max-sentences", 2, "--max-queue", 7]
    with in_process("--token-file", tmp_path / "token", *limits) as (_, client):
        assert client.get("/metrics").status_code == 401
        assert client.get("/metrics", headers={"Authorization": "Bearer sesame"}).status_code == 200
        responses = client.get("/openapi.json").json()["paths"]["/parse"]["post"]["responses"]
    assert "50 bytes or 2 sentences" in responses["413"]["description"]
    assert "7 requests" in responses["503"]["description"]


def test_the_token_comes_from_the_file_or_else_the_environment(monkeypatch, tmp_path):
    assert read_token(None) is None
    monkeypatch.setenv(TOKEN_VARIABLE, "one")
    (tmp_path / "token").write_text("two\n")
    assert (read_token(None), read_token(tmp_path / "token")) == ("one", "two")


@pytest.mark.parametrize("token", ["", "two words", "sésame"])
def test_an_unusable_token_is_an_error_and_not_an_open_server(monkeypatch, token):
    monkeypatch.setenv(TOKEN_VARIABLE, token)
    assert TOKEN_VARIABLE in one_line_error(amrbatch("serve", "--port", 0))


def test_a_port_in_use_gets_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = amrbatch("serve", "--port", taken.getsockname()[1])
    assert "another --port" in one_line_error(result)
    assert result.stderr.count("\n") == 1


def test_a_missing_model_gets_one_line(tmp_path):
    assert "absent.amrb" in one_line_error(
        amrbatch("serve", "--port", 0, "--model", tmp_path / "absent.amrb")
    )


def test_a_missing_extra_gets_the_command_that_installs_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "fastapi", None)
    assert 'pip install ".[serve]"' in one_line_error(amrbatch("serve", "--port", 0))


@pytest.mark.parametrize(
    ("host", "token", "warned"),
    [("0.0.0.0", None, True), ("::", None, True), ("0.0.0.0", "sesame", False), ("::1", None, False)],
)
def test_serving_beyond_loopback_without_a_token_is_warned_of(monkeypatch, parser, host, token, warned):
    """No socket is made."""
    listener = SimpleNamespace(getsockname=lambda: (host, 8000))
    monkeypatch.setattr(server, "_listen", lambda *_: nullcontext(listener))
    monkeypatch.setattr(server.uvicorn.Server, "run", lambda *_: None)
    monkeypatch.setattr(server.signal, "signal", lambda *_: None)
    monkeypatch.setattr("amrbatch.job.loading.load_parser", lambda _: parser)
    if token:
        monkeypatch.setenv(TOKEN_VARIABLE, token)
    result = amrbatch("serve", "--host", host)
    assert result.exit_code == 0
    assert ("warning: anyone who can reach" in result.stderr) == warned
