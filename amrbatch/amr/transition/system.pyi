from amrbatch.amr.transition.candidates import Candidates
from amrbatch.amr.transition.words import Words

class System:
    def __init__(self, words: Words, candidates: Candidates) -> None: ...
