"""A parser for the tests of batch parsing. Workers must be able to import it."""

import os
import signal

from amrbatch.amr.parser import Parse


class FatalParser:
    annotator = None

    def parse_batch(self, texts):
        if "die" in texts:
            os.kill(os.getpid(), signal.SIGKILL)
        return [Parse() for _ in texts]

    parse_annotated = parse_batch
