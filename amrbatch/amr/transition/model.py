"""A trained transition parser, to and from the plain data of a model file."""

from collections.abc import Mapping, Sequence
from typing import Any

from amrbatch.amr.parser import Parse
from amrbatch.amr.preprocess import Word
from amrbatch.amr.transition.lexicon import Lexicon
from amrbatch.amr.transition.task import TransitionTask
from amrbatch.learn.packing import unpack_weights


def unpack_task(content: Mapping[str, Any]) -> TransitionTask:
    return TransitionTask(Lexicon(**content["lexicon"]), content["templates"], content["clusters"])


class TransitionDecoder:
    """`content` has the `lexicon`, `templates`, `clusters` and `weights`."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._task = unpack_task(content)
        self._weights = unpack_weights(content["weights"])

    def decode(self, words: Sequence[Word]) -> Parse:
        return self._task.parse(words, self._weights)
