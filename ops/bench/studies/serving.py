"""How many one-sentence requests `amrbatch serve` answers in a second, and how soon.

    python -m ops.bench.studies.serving --corpus little-prince

It starts a server of its own on a free port of 127.0.0.1. Each client keeps one connection, and sends the
corpus's next sentence as soon as it has an answer. The exit status is 1 if any request failed.
"""

import argparse
import asyncio
import json
import os
import re
import secrets
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import cycle, islice

import numpy as np
import psutil

from amrbatch.amr.splits import read_named
from ops.bench.measuring import MB, amrbatch_command

HOST = "127.0.0.1"
TOKEN = secrets.token_hex()
PATIENCE = 10  # seconds for one answer


@contextmanager
def own_server(model: str | None) -> Iterator[tuple[psutil.Process, int]]:
    command = amrbatch_command("serve", "--host", HOST, "--port", 0)
    command += ["--model", model] if model else []
    environment = {**os.environ, "AMRBATCH_TOKEN": TOKEN}
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as process:
        try:
            line = process.stderr.readline()
            if not (found := re.match(r"serving on http://[\d.]+:(\d+)", line)):
                sys.exit(f"the server did not start: {line}")
            yield psutil.Process(process.pid), int(found[1])
        finally:
            process.terminate()
            try:
                print(process.communicate(timeout=40)[1].removesuffix("stopped\n"), end="", file=sys.stderr)
            finally:
                process.kill()


def request_for(sentence: str) -> bytes:
    """Made ahead and sent on a bare stream: an HTTP library would take as much CPU as the server does."""
    body = json.dumps({"sentences": [sentence]})
    headers = f"Host: {HOST}\r\nAuthorization: Bearer {TOKEN}\r\nContent-Type: application/json"
    return f"POST /parse HTTP/1.1\r\n{headers}\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode()


async def read_outcome(reader: asyncio.StreamReader) -> str:
    head = (await reader.readuntil(b"\r\n\r\n")).decode()
    body = await reader.readexactly(int(re.search(r"(?i)content-length: (\d+)", head)[1]))
    if (status := head.split()[1]) != "200":
        return f"status {status}"
    (graph,) = json.loads(body)["graphs"]
    return "fallback" if graph["fallback"] else "ok"


async def client(port: int, requests: Iterator[bytes], deadline: float) -> list[tuple[str, float]]:
    """The outcome and the seconds of each request. A broken connection ends the client."""
    results = []
    reader, writer = await asyncio.open_connection(HOST, port)
    with closing(writer):
        while (start := time.perf_counter()) < deadline and (request := next(requests, None)):
            try:
                async with asyncio.timeout(PATIENCE):
                    writer.write(request)
                    results.append((await read_outcome(reader), time.perf_counter() - start))
            except (OSError, EOFError) as error:
                results.append((type(error).__name__, time.perf_counter() - start))
                break
    return results


async def load(port: int, requests: Iterator[bytes], clients: int, seconds: float) -> list[tuple[str, float]]:
    deadline = time.perf_counter() + seconds
    results = await asyncio.gather(*(client(port, requests, deadline) for _ in range(clients)))
    return [result for each in results for result in each]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--model")
    parser.add_argument("--corpus", default="starter")
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--requests", type=int, default=200_000, help="stop sooner, after this many")
    options = parser.parse_args()

    sentences = [entry.sentence for split in read_named(options.corpus).values() for entry in split.entries]
    print(f"{sum(len(sentence.split()) for sentence in sentences) / len(sentences):.1f} words a sentence")
    requests = islice(cycle([request_for(sentence) for sentence in sentences]), options.requests)
    with own_server(options.model) as (server, port):
        start, cpu_before = time.perf_counter(), sum(server.cpu_times()[:2])
        results = asyncio.run(load(port, requests, options.clients, options.seconds))
        seconds, cpu = time.perf_counter() - start, sum(server.cpu_times()[:2]) - cpu_before
        memory = server.memory_info().rss / MB

    errors = Counter(outcome for outcome, _ in results if outcome != "ok")
    rate = (len(results) - errors.total()) / seconds
    middle, high, worst = 1000 * np.percentile([latency for _, latency in results], [50, 99, 100])
    print(f"{options.clients} clients, {len(results):,} requests in {seconds:.1f} s: {rate:,.0f} a second")
    print(f"errors: {errors.total()}", *(f"({count} {outcome})" for outcome, count in errors.items()))
    print(f"latency: median {middle:.0f} ms, 99th percentile {high:.0f} ms, worst {worst:.0f} ms")
    print(f"server: {1000 * cpu / len(results):.2f} ms of CPU a request, {memory:.0f}MB resident")
    sys.exit(1 if errors else 0)


if __name__ == "__main__":
    main()
