"""The feature templates of the AMR parsers that start from fragments. `sdp.features` lists the atoms.

A candidate fragment is `p`, on its head word. Its `concept` is all of it, `core` its core, `place` its shape,
`kind` the core's kind, `fragment` the last two together, and `frame` its sense. A port's `concept` is its
own label, `place` its position in the fragment, `fragment` the shape, and `frame` its core roles.
"""

from amrbatch.sdp.templates import Templates, joined

FEATURE_SETS: dict[str, Templates] = {
    "jamr": {
        "concept": """
            p.kind p.share+p.count p.kind+p.length p.kind+p.ner p.source+p.count p.source+p.share
        """.split(),
        "arc": """
            direction p.place a.place bin distance rel_path rel_path+p.concept rel_path+a.concept
            rel_path+p.word rel_path+a.word p.concept a.concept p.word a.word a.kind+p.kind pos_path
        """.split(),
    },
    "lexical": {
        "concept": [
            *joined("p.concept", "p.word p.pos p.rel p.head_lemma p.word-1 p.word1 p.pos1 p.particle"),
            *joined("p.core", "p.lemma p.dependents p.marker"),
            *joined("p.fragment", "p.word p.pos+p.rel p.ner+p.shape p.head_lemma p.pos-1+p.pos p.pos+p.pos1"),
            *joined(
                "p.place",
                "p.subject+p.pos+p.outer_rel+p.marker p.subject+p.aux+p.pos p.closing+p.rel p.word-1 p.word1",
            ),
            *joined("p.place", "p.ending p.marker p.opening+p.closing+p.pos p.determiner+p.pos"),
            *joined(
                "p.kind", "p.repeated+p.lemma p.repeated+p.upos p.lemma+p.rel+p.head_pos p.lemma+p.word-1"
            ),
            *joined(
                "p.kind", "p.lemma+p.pos1+p.pos2 p.lemma+p.pos-1+p.pos1 p.lemma+p.word1 p.lemma+p.head_lemma"
            ),
            *joined(
                "p.kind", "p.lemma+p.head_rel+p.rel p.length+p.shape+p.upos p.length+p.ner+p.rel p.share"
            ),
            *joined("p.source", "p.pos+p.count p.ending p.frame+p.upos p.rel p.place p.particle"),
            "p.concept",
            "p.fragment",
            "p.kind+p.lemma+m.rel",
            "p.core+m.lemma",
        ],
    },
    "syntax": {
        "arc": [
            *joined(
                "plain_path", "p.kind+a.kind p.concept a.concept p.place+a.place a.marker a.marker+p.concept"
            ),
            *joined("plain_path", "p.frame+p.voice+p.dependents p.voice+p.subject+p.marker p.upos+a.upos"),
            *joined("mention_path", "p.frame+p.voice a.concept p.concept p.kind+a.upos"),
            *joined("a.marker", "a.concept p.concept a.kind+a.rel+direction"),
            *joined("direction", "p.concept+a.upos a.concept+p.upos p.pos+a.pos a.rel+p.rel"),
            *joined("bin", "p.kind+a.kind p.concept a.concept"),
            *joined("steps", "p.subject+a.rel+p.rel p.concept+a.rel a.concept+p.rel"),
            "p.concept+a.concept",
            "p.concept+a.kind",
            "p.kind+a.concept",
            "p.frame+a.rel+p.voice",
            "lemma_path",
            "verbs+breaks+direction+p.kind+a.rel",
        ],
    },
    "context": {
        "concept": [
            *joined(
                "p.place",
                """
                p.inverted+p.asking+p.rel p.first+p.rel+p.pos p.aux+p.pos p.pronoun p.head_lemma+p.rel
                p.lemma+p.word1 p.lemma+p.word-1 m.lemma m.rel+m.marker m.rel+m.pos p.rel+p.head_pos
                p.source+p.count
                """,
            ),
            *joined(
                "p.kind",
                """
                p.lemma+p.inverted p.lemma+p.opening+p.closing p.lemma+p.lemma1+p.lemma2 p.lemma+p.first
                p.lemma+p.lemma-1+p.lemma-2 p.lemma+p.head_pos+p.subject p.share+p.source+p.upos
                """,
            ),
            *joined("p.length", "p.word-1 p.word1 p.pos1+p.pos-1 p.source+p.share"),
            *joined("p.core", "p.head_lemma m.rel+m.upos"),
            "p.core",
        ],
        "arc": [
            *joined("direction", "a.word-1+a.kind a.word1+a.kind p.word-1+p.kind p.word1+p.kind"),
            *joined("direction", "p.pos+p.pos1+a.pos-1+a.pos p.pos-1+p.pos+a.pos+a.pos1 b.pos+p.upos+a.upos"),
            *joined("rel_path", "p.marker+a.marker a.ending p.fragment+p.place a.fragment+a.place a.pronoun"),
            *joined("a.rel", "a.dependents+a.upos+p.concept a.subject+a.aux+p.kind a.marks+p.concept"),
            "a.concept+a.marker+p.upos",
            "a.kind+a.ner+a.shape+p.concept",
            "p.pronoun+a.concept",
        ],
    },
    "second-order": {
        "pruner": [
            *joined("direction", "p.concept+a.kind a.concept+p.kind p.concept+a.concept p.place+a.place"),
            *joined("bin", "p.upos+a.upos p.concept a.concept"),
            *joined("plain_path", "p.kind+a.kind p.concept a.concept p.place+a.place"),
            *joined("steps", "p.subject+a.rel+p.kind p.rel+a.kind"),
            "mention_path",
            "rel_path",
            "verbs+breaks+direction+p.kind+a.kind",
            *"mention_path+p.kind+a.kind rel_path+p.kind+a.kind rel_path+a.marker same+bin+a.kind".split(),
            "pos_path",
        ],
        "pair": joined(
            "order",
            """
            p.kind+a.kind+c.kind p.upos+a.upos+c.upos p.concept p.concept+a.kind+c.kind a.concept+c.kind
            a.kind+c.concept a.concept+c.concept a.path+c.path p.place+a.path p.place+c.path
            rel_path steps+a.kind+c.kind
            """,
        ),
    },
}

HINTED: dict[str, Templates] = {  # each comes with the job key of its name
    "clusters": {
        "concept": """
            p.fragment+p.cluster1 p.fragment+p.cluster2 p.fragment+p.cluster3 p.source+p.cluster2
            p.core+p.head_cluster p.core+m.cluster2
        """.split(),
        "arc": """
            plain_path+a.cluster2 plain_path+p.cluster2 a.marker+a.cluster2 a.marker+a.cluster1+p.kind
            a.marker+p.cluster2+a.rel p.concept+a.cluster1+a.rel p.cluster1+a.cluster1+a.rel a.cluster3+a.rel
        """.split(),
    },
    "semantic_roles": {
        "concept": "p.frame+p.roleset p.frame+p.roleset+p.upos p.core+p.roleset p.source+p.roleset".split(),
        "pruner": ["role"],
        "arc": joined(
            "role", "direction p.kind+a.kind p.concept p.place+a.place plain_path p.roleset+p.frame"
        ),
    },
}
