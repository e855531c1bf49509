"""Real servers on free ports of 127.0.0.1, and a browser to look at them with."""

import os
import re
import shutil
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import httpx
import uvicorn

from amrbatch.amr.parser import Parser
from amrbatch.serve.app import create_app
from amrbatch.serve.settings import TOKEN_VARIABLE, Limits

PATIENCE = 30
BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


class GatedParser(Parser):
    """Waits at its gate before every batch, and notes the order of the sentences."""

    def __init__(self, parser):
        self._parser = parser
        self.gate = threading.Event()
        self.seen = []

    def parse_batch(self, texts):
        self.seen += texts
        assert self.gate.wait(PATIENCE)
        return self._parser.parse_batch(texts)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def client_of(port):
    return httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=PATIENCE, trust_env=False)


def begin_request(client, headers, body=b""):
    """A bare socket, for requests that an HTTP library would not leave unfinished."""
    connection = socket.create_connection(("127.0.0.1", client.base_url.port), PATIENCE)
    connection.sendall(f"POST /parse HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n\r\n".encode() + body)
    return connection


def status_on(connection):
    with connection.makefile("rb") as response:
        return int(response.readline().split()[1])


@contextmanager
def in_thread(parser, token=None, **limits):
    app = create_app(parser, Limits(**limits), token)
    server = uvicorn.Server(uvicorn.Config(app, host="127.0.0.1", port=0, log_config=None, ws="none"))
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        wait_until(lambda: server.started)
        with client_of(server.servers[0].sockets[0].getsockname()[1]) as client:
            yield client
    finally:
        server.should_exit = True
        thread.join(PATIENCE)


@contextmanager
def in_process(*options):
    command = [sys.executable, "-m", "amrbatch", "serve", "--port", "0", *map(str, options)]
    environment = {name: value for name, value in os.environ.items() if name != TOKEN_VARIABLE}
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as process:
        try:
            line = process.stderr.readline()
            found = re.match(r"serving on http://127\.0\.0\.1:(\d+)", line)
            assert found, line
            with client_of(found[1]) as client:
                yield process, client
        finally:
            process.kill()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    flags = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    with sync_playwright() as driver, driver.chromium.launch(executable_path=BROWSER, args=flags) as browser:
        yield browser
