from amrbatch.learn.templates import Templates
from amrbatch.text.learned.hybrid import ArcHybrid, Tree
from amrbatch.text.learned.words import Words

PLACES: dict[str, int]
FACTS: dict[str, int]
ATOMS: dict[str, int]

class ParserTemplates(Templates): ...

class Parsing(ArcHybrid):
    def __init__(
        self,
        words: Words,
        markers: bytes,
        gold: Tree | None,
        guide: Tree | None,
        move_templates: ParserTemplates,
        label_templates: ParserTemplates,
        /,
    ) -> None: ...
