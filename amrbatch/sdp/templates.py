"""The feature templates, by the kind of part. `features` lists their atoms.

A model lists the templates that it was trained with. Add names here; never change what an old one means.
"""

from collections.abc import Iterable, Mapping

from amrbatch.sdp.context import SYNTACTIC

Templates = dict[str, list[str]]
KINDS = ("pruner", "predicate", "arc", "pair")


def joined(atom: str, templates: str) -> list[str]:
    """
    >>> joined("sense", "p.word p.pos+p.rel")
    ['sense+p.word', 'sense+p.pos+p.rel']
    """
    return [f"{atom}+{template}" for template in templates.split()]


_PREDICATE = """
    p.word p.lemma p.pos p.rel
    p.head_word+p.word p.head_pos+p.word p.head_word+p.pos p.head_pos+p.pos
    m.word+p.word m.pos+p.word m.rel+p.word m.word+p.pos m.pos+p.pos m.rel+p.pos
"""
_ARC = """
    a.word a.lemma a.pos a.rel
    a.left_word+p.word a.left_pos+p.word a.left_word+p.pos a.left_pos+p.pos
    a.right_word+p.word a.right_pos+p.word a.right_word+p.pos a.right_pos+p.pos
    a.left_sibling_word+p.pos a.left_sibling_pos+p.pos a.right_sibling_word+p.pos a.right_sibling_pos+p.pos
    p.word-2 p.word-1 p.word1 p.word2 p.lemma-2 p.lemma-1 p.lemma1 p.lemma2 p.pos-2 p.pos-1 p.pos1 p.pos2
    p.pos-1+p.pos p.pos+p.pos1 p.pos-2+p.pos-1+p.pos p.pos+p.pos1+p.pos2
    p.voice
    p.word+a.word p.word+a.pos p.pos+a.word p.pos+a.pos
    p.pos-1+p.pos+a.pos-1+a.pos p.pos+p.pos1+a.pos-1+a.pos p.pos-1+p.pos+a.pos+a.pos1
    p.pos+p.pos1+a.pos+a.pos1
    distance+p.pos+a.pos bin+p.pos+a.pos
    b.pos+p.pos+a.pos b.word+p.pos+a.pos b.pos+p.word+a.word
    rel_path pos_path
"""
_PAIR = """
    p.pos+a.pos+c.pos
    p.word+a.pos+c.pos p.pos+a.word+c.pos p.pos+a.pos+c.word
    p.pos+a.word+c.word p.word+a.pos+c.word p.word+a.word+c.pos
    c.pos+p.pos c.pos+a.pos c.pos+p.word c.pos+a.word c.word+p.pos c.word+a.pos c.word+p.word c.word+a.word
"""

_MORE_ARC = """
    rel_path+p.lemma rel_path+a.lemma rel_path+a.marker rel_path+a.marker+p.lemma rel_path+p.voice+p.subject
    rel_path+p.pos+a.pos rel_path+p.voice+p.lemma rel_path+p.dependents+p.lemma rel_path+a.marker+a.lemma
    rel_path+p.marker+p.subject plain_path+p.upos+a.upos plain_path+p.lemma+p.particle lemma_path
    steps+p.upos+a.rel steps+p.rel+p.subject+a.rel p.lemma+a.lemma p.lemma+a.marker a.marker+a.lemma
    a.marker+a.ner+a.shape a.ending+a.pos bin+p.lemma verbs+breaks+p.upos+a.upos a.word-1+a.pos a.word1+a.pos
    p.ending+p.pos+rel_path
"""
_PRUNER = """
    p.lemma+p.upos a.lemma+a.upos p.lemma+a.lemma p.lemma+a.pos p.pos+a.lemma p.ending+p.pos
    bin+p.pos+a.pos bin+p.lemma bin+a.lemma verbs+breaks+p.upos+a.upos
    p.pos+p.pos1+a.pos-1+a.pos p.pos-1+p.pos+a.pos+a.pos1 p.pos-1+p.pos+p.pos1 a.pos-1+a.pos+a.pos1
    rel_path pos_path plain_path+p.upos rel_path+p.lemma steps+p.rel+p.subject steps+a.rel+p.upos
    a.rel+a.marker+a.upos p.rel+p.pos+p.dependents
"""

FEATURE_SETS: dict[str, Templates] = {
    "paper": {  # section 4
        "pruner": ["direction", *joined("direction", _PRUNER)],
        "predicate": ["sense", *joined("sense", _PREDICATE)],
        "arc": ["direction", *joined("direction", _PREDICATE + _ARC)],
        "pair": joined("order", _PAIR),
    },
    "paths": {
        "predicate": joined(
            "sense",
            """
            p.lemma+p.upos p.lemma+p.particle p.lemma+p.dependents p.lemma+p.rel p.ending+p.pos
            p.lemma+p.word1
            p.lemma+m.marker p.lemma+m.lemma+m.rel p.pos-1+p.pos+p.pos1 p.lemma+p.pos1 p.lemma+p.word-1
            """,
        ),
        "arc": joined("direction", _MORE_ARC),
        "pair": joined(
            "order",
            """
            a.path+c.path a.path+c.path+p.upos a.rel+c.rel+p.lemma steps steps+a.upos+c.upos rel_path pos_path
            rel_path+a.path rel_path+c.path rel_path+a.lemma rel_path+c.lemma rel_path+a.marker+c.marker
            bin+a.pos+c.pos verbs+breaks+a.upos+c.upos
            """,
        ),
    },
}


def expand(names: Iterable[str], sets: Mapping[str, Templates], *, syntax: bool = True) -> Templates:
    """The templates of the named sets. Without `syntax`, none that looks at the tree."""
    templates: Templates = {}
    for name in names:
        for kind, listed in sets[name].items():
            allowed = [template for template in listed if syntax or not _is_syntactic(template)]
            templates[kind] = list(dict.fromkeys([*templates.get(kind, ()), *allowed]))
    return templates


def _is_syntactic(template: str) -> bool:
    return any(
        atom.startswith("m.") or atom.endswith(".path") or atom.rpartition(".")[2] in SYNTACTIC
        for atom in template.split("+")
    )
