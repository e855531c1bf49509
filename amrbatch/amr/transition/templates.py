"""Feature templates, in named sets that a job chooses from. `features.pyx` has their atoms.

A model lists the templates that it was trained with. So add atoms and sets, and never change an old one.
"""

from collections.abc import Iterable

_BROWN_CUTS = (4, 6, 10, 20)


def _templates(text: str) -> tuple[str, ...]:
    """`brown` stands for one template at each of the four cuts."""
    names = []
    for name in text.split():
        names += (
            [name.replace(".brown", f".brown{cut}") for cut in _BROWN_CUTS] if ".brown" in name else [name]
        )
    return tuple(names)


# The supplement's Table 2, a paragraph for each row. `phase` is the bias.
_PAPER = """
    phase

    s0.lemma s0.comparator s0.negation s0.dl s0.ner s0.pos s0.inserted s0.prefix s0.suffix s0.brown
    deleted.lemma s0.lemma+s0.dl

    s0p.inserted s0p.lemma s0p.brown

    child.label child.ner child.label+child.brown

    b0.inserted b0.pos b0.lemma b0.brown b0.ner b0.dl b0.prefix b0.suffix merged.lemma

    k.ner k.pos k.lemma k.brown k.label

    b0.edge s0b0.path s0.lemma+s0b0.path+b0.lemma s0b0.pos_path s0.inserted+b0.inserted s0.lemma+b0.pos
    s0.pos+b0.lemma s0.dl+b0.lemma s0.lemma+b0.dl s0.lemma+b0.label s0.label+b0.lemma s0.ner+b0.ner
    s0b0.distance

    b0k.path b0.lemma+b0k.path+k.lemma b0k.ner_path b0k.pos_path b0k.distance b0.lemma+k.pos b0.dl+k.lemma
    b0.ner+k.ner

    s0k.distance s0.lemma+s0k.path+k.lemma s0.brown+k.brown s0k.ner_path s0k.pos_path s0.lemma+k.dl
    s0.lemma+k.label

    s0.edge s0p.pos+s0.lemma s0p.dl+s0.lemma s0p.ner+s0.ner

    s0pp.lemma+s0p.lemma+s0.lemma

    s0.pos+child.lemma s0.lemma+child.pos s0.dl+child.lemma s0.ner+child.ner
"""

# What a Stanford tree would have shown: the case, mark, aux and cop words of each node.
_FUNCTION_WORDS = """
    s0.marker+s0.dl s0.aux+s0.pos
    b0.site_marker b0.site_marker+b0.site_dl b0.site_marker+s0.lemma b0.site_marker+b0.lemma
    b0.site_marker+b0.upos+s0.upos b0.site_marker+b0.ner b0.aux+b0.site_dl s0.aux+s0.pos+b0.site_dl
    b0.site_marker+k.lemma
"""

# What the parser has done so far, and more of the sentence.
_CONTEXT = """
    s0.word s0.upos+s0.dl s0.shape+s0.ner+s0.dl s0.ending+s0.upos s0.repeated+s0.lemma s0.repeated+s0.upos
    s0.lemma+s0.pos s0.lemma+s0.next s0.lemma+s0.previous s0.lemma+s0.dependents s0.lemma+s0.roles
    s0.lemma+s0.marker s0.lemma+s0.closing s0.lemma+s0.status s0.lemma+s0p.lemma
    s0.status+s0.roles s0.status+s0.upos+phase s0.status+s0.site_dl+s0.closing+s0.subject
    s0.status+s0.pos+s0.subject+s0.aux+s0.marker s0.status+s0.marks+s0.site_dl s0.status+s0.dependents+s0.dl
    s0.upos+s0.dl+s0p.upos last_action+phase

    b0.label b0.upos+b0.site_dl+s0.upos b0.site_dl+b0.status b0.label+b0.site_dl b0.label+b0.status
    b0.label+b0.roles b0.site_dl+s0.roles b0.site_dl+s0.dependents+s0.subject
    b0.site_dl+s0.lemma+s0.dependents b0.site_dl+s0.lemma+s0.subject b0.site_dl+s0.site_dl+s0.upos
    b0.label+s0.site_dl b0.label+s0.upos+b0.status b0.site_dl+s0.lemma+b0.status b0.site_dl+b0.roles
    b0.site_dl+s0.ending b0.shape+b0.ner+s0.lemma b0.site_dl+s0p.label+s0.status s0b0.dl_path
    s0b0.dl_path+s0.lemma s0b0.dl_path+b0.label

    child.edge child.edge+child.label child.edge+s0.lemma+child.label

    k.route k.route+k.lemma+b0.site_dl k.route+k.status+b0.status k.route+k.upos+b0.site_dl+s0.upos
    k.route+k.lemma+b0.label k.route+b0.label+s0.upos k.route+s0.lemma+b0.site_dl k.lemma+k.roles+b0.upos
    b0k.dl_path b0k.dl_path+k.lemma b0k.dl_path+b0.label b0k.distance+k.lemma

    label.kind+label.rank label.concept role.name+role.taken
"""

FEATURE_SETS = {
    "paper": _templates(_PAPER),
    "function-words": _templates(_FUNCTION_WORDS),
    "context": _templates(_CONTEXT),
}


def expand(names: Iterable[str]) -> list[str]:
    """The templates that a job's `features` stand for: each is the name of a set, or a template."""
    return list(dict.fromkeys(template for name in names for template in FEATURE_SETS.get(name, [name])))
