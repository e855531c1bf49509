from typing import Any

from amrbatch.learn.episode import Episode

MOST_STEPS: int

class PythonEpisode(Episode):
    def __init__(self, task: Any, given: Any, gold: Any = None) -> None: ...
    def name_of(self, action: int) -> str: ...
