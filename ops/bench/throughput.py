"""How many sentences `amrbatch parse` turns into PENMAN in a second, once it has loaded its model."""

import subprocess
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from amrbatch.amr.splits import read_named
from amrbatch.errors import AmrbatchError
from ops.bench.measuring import amrbatch_command, rate

OPENING = 256  # sentences: enough batches for every worker to get one, and so to load the model


def parsing_rate(sentences: Sequence[str], workers: int) -> float:
    """Each call starts a new command, which sees each sentence once: nothing is remembered of it.

    The command first answers some other sentences, of the starter corpus, and then the clock starts.
    """
    timed = dict.fromkeys(sentences)
    others = [entry.sentence for entry in read_named("starter")["train"].entries]
    opening = [sentence for sentence in others if sentence not in timed][:OPENING]
    command = amrbatch_command("parse", "--workers", workers)
    with (
        ThreadPoolExecutor(1) as feeder,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process,
    ):

        def feed(lines: Sequence[str]) -> None:
            process.stdin.write("".join(f"{line}\n" for line in lines).encode())
            process.stdin.flush()

        def parse(lines: Sequence[str]) -> None:
            feeder.submit(feed, lines)  # from a thread, or both pipes would fill
            await_graphs(process, len(lines))

        parse(opening)
        return rate(len(timed), lambda: parse(list(timed)), time.perf_counter)


def await_graphs(process: subprocess.Popen, count: int) -> None:
    """A blank line ends each. A fallback costs next to nothing, so it must not count as a parse."""
    output = bytearray()
    while count:
        start = max(len(output) - 1, 0)
        if not (more := process.stdout.read1(2**20)):
            raise AmrbatchError("amrbatch parse ended early")
        output += more
        count -= output.count(b"\n\n", start)
    if b"\n# ::fallback" in output:
        raise AmrbatchError("a sentence got the fallback graph")
