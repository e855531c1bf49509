import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from click.testing import CliRunner

from amrbatch.cli import main
from amrbatch.data import catalogue
from amrbatch.data.catalogue import CORPORA, Definition, Source
from amrbatch.data.corpora import locate, locate_splits
from amrbatch.errors import InputError

CONTENT = b"(o / owl)\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        self.send_response(self.server.status)
        self.end_headers()
        self.wfile.write(self.server.content)

    def log_message(self, *_):
        pass


@pytest.fixture
def cached(tmp_path, monkeypatch):
    """Where the toy corpus's file belongs in an empty cache."""
    monkeypatch.delenv("AMRBATCH_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("amrbatch.data.corpora.cache_folder", lambda: tmp_path / "cache")
    return tmp_path / "cache/toy/toy.amr"


def define_toy(monkeypatch, port):
    source = Source("toy.amr", f"http://127.0.0.1:{port}", hashlib.sha256(CONTENT).hexdigest(), "train")
    monkeypatch.setitem(catalogue.CORPORA, "toy", Definition("toy", "AMR", "A toy", "us", "MIT", (source,)))
    return source.url


@pytest.fixture
def server(monkeypatch, cached):
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.status, server.content = 0, 200, CONTENT
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        define_toy(monkeypatch, server.server_port)
        yield server
        server.shutdown()
        thread.join()


def test_a_corpus_is_downloaded_once(server, cached):
    assert locate("toy") == {"toy.amr": cached}
    assert locate_splits("toy") == {"train": cached}
    assert (cached.read_bytes(), server.requests) == (CONTENT, 1)


def test_the_data_folder_comes_before_the_cache(server, tmp_path, monkeypatch):
    monkeypatch.setenv("AMRBATCH_DATA", str(tmp_path))
    locate("toy")
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy/toy.amr").write_text("(m / mine)")
    assert locate("toy") == {"toy.amr": tmp_path / "toy/toy.amr"}


def test_a_damaged_copy_in_the_cache_is_replaced(server, cached):
    locate("toy")
    cached.write_bytes(CONTENT[:4])
    assert locate("toy")["toy.amr"].read_bytes() == CONTENT


@pytest.mark.parametrize(("status", "reason"), [(200, "SHA-256"), (404, "HTTP status 404")])
def test_a_bad_download_leaves_nothing_behind(server, cached, status, reason):
    server.status, server.content = status, b"Please sign in."
    with pytest.raises(InputError, match=reason):
        locate("toy")
    assert not list(cached.parent.iterdir())


def test_offline_the_error_names_the_address_and_a_folder_that_works(cached, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = define_toy(monkeypatch, closed.getsockname()[1])
    result = CliRunner().invoke(main, ["data", "fetch", "toy"])
    [line] = result.stderr.splitlines()
    assert result.exit_code == 2
    assert url in line
    assert line.endswith(str(cached.parent))
    cached.write_bytes(CONTENT)
    assert locate("toy") == {"toy.amr": cached}


@pytest.mark.parametrize(
    ("name", "cure"), [("Little_Prince", "mean 'little-prince'"), ("xyz", "choose from")]
)
def test_an_unknown_name_suggests_the_nearest(name, cure):
    with pytest.raises(InputError, match=cure):
        locate(name)


def test_the_list_shows_what_has_been_fetched_and_downloads_nothing(server, cached):
    assert CliRunner().invoke(main, ["data", "list"]).stdout.endswith("not downloaded yet\n")
    assert server.requests == 0
    assert CliRunner().invoke(main, ["data", "fetch", "toy"]).stdout == f"{cached}\n"
    assert CliRunner().invoke(main, ["data", "list"]).stdout.endswith(f"{cached.parent}\n")


def test_the_pinned_checksums_are_those_of_the_public_files(data):
    for corpus in CORPORA.values():
        for source in corpus.sources:
            path = data / corpus.folder / source.name
            if source.base_url and path.is_file():
                assert hashlib.sha256(path.read_bytes()).hexdigest() == source.sha256, path
