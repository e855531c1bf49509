"""The templates that new annotators are trained with. A model lists its own, so these may change."""


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# The atoms of these three are explained in `labelling`.

SPLITTER = _names("""
    w.gap w.word w.shape w.suffix1 w.suffix2 w.likely l1.word l1.shape r1.word r1.shape r1.tags r2.word run
    w.word+r1.word w.word+r1.shape w.word+r1.initial w.shape+r1.shape w.shape+r1.word l1.word+w.word
    w.suffix1+r1.initial w.likely+r1.likely w.likely+r1.word w.word+r1.likely r1.initial+r1.word
    r1.initial+r1.tags r1.initial+r1.likely+w.likely w.initial+r1.initial+r1.likely r1.word+r2.word
    r1.shape+r2.shape r1.likely+r2.likely+r1.initial r1.likely+r2.likely+r3.likely
    l1.shape+w.shape l1.shape+w.shape+r1.shape w.shape+r1.shape+r2.shape l1.word+w.word+r1.initial
    l1.likely+w.likely+r1.initial l1.initial+w.initial+r1.initial+r2.initial l2.shape+l1.shape+w.shape
    l1.likely+w.likely+r1.likely+r2.likely w.word+r1.word+r2.initial w.word+r1.likely+r2.likely
    run+w.shape run+r1.initial+w.initial run+first.word first.word+w.word first.word+w.shape+r1.initial
    first.shape+w.shape+run first.likely+w.likely+r1.initial first.initial+w.word+r1.initial
    w.casing+w.word+r1.initial w.casing+r1.initial+r1.likely w.suffix1+r1.initial+r1.likely
    w.suffix1+r1.initial+r1.word w.suffix1+w.likely+r1.initial
""")

TAGGER = _names("""
    w.casing w.word w.shape w.tags w.likely w.prefix1 w.prefix2 w.prefix3 w.prefix4
    w.suffix1 w.suffix2 w.suffix3 w.suffix4 w.suffix5 w.word+w.initial w.tags+w.initial
    w.shape+w.casing w.shape+w.likely+w.casing w.initial+w.suffix2 w.initial+label1 w.initial+label1+w.likely
    l1.word l2.word r1.word r2.word l1.suffix3 r1.suffix3 r1.suffix2 l1.shape r1.shape
    l1.tags r1.tags r2.tags r1.likely r2.likely r1.likely+r2.likely r1.likely+r2.likely+r3.likely
    label1 label2 label1+label2 label1+label2+label3 label1+r1.likely label1+r1.tags label2+l1.word
    label1+w.word label1+w.tags label1+w.suffix2 label1+label2+w.tags label1+w.tags+r1.likely
    l1.word+w.word w.word+r1.word l1.word+r1.word w.word+r1.likely w.word+r1.tags w.word+r2.likely
    w.word+r1.likely+r2.likely w.word+label2 w.word+label1+r1.likely w.tags+r1.word w.tags+l1.word
    w.tags+r1.tags w.tags+l2.word w.suffix2+r1.likely l1.word+l2.word l3.word+w.likely
    l1.initial+w.initial+r1.initial w.shape+r1.shape l1.shape+w.shape
""")

NAMES = _names("""
    w.casing w.word w.shape w.tags w.xpos w.prefix2 w.prefix3 w.prefix4 w.suffix2 w.suffix3 w.suffix4
    w.shape+w.casing w.shape+w.xpos w.initial+w.tags w.upos+label1 w.word+label1 w.shape+label1
    label1 label1+label2 label1+w.word+r1.upos l1.word l2.word r1.word r2.word l1.xpos r1.xpos
    l1.shape r1.shape l1.word+w.upos r1.word+w.upos l2.lemma+w.upos r2.word+w.upos+r1.upos
    l1.word+w.word w.word+r1.word l1.xpos+w.xpos w.xpos+r1.xpos l1.upos+w.upos+r1.upos
    w.upos+r1.upos+r2.upos l2.word+l1.word+w.upos w.shape+r1.shape l1.shape+w.shape w.tags+r1.tags
    r1.suffix3+w.upos w.listed w.listed+w.upos w.listed+w.initial w.listed+label1 l1.listed+w.upos
    r1.listed+w.upos r2.listed+r1.upos+w.upos w.listed+r1.listed w.listed+r1.upos l1.listed+w.initial
    w.habit w.habit+w.upos w.habit+w.listed w.habit+label1 r1.habit+w.upos l1.habit+w.upos w.upos
    label1+w.initial+w.likely label1+w.upos+r1.upos r1.listed+w.initial
""")

# The atoms of the rest are explained in `parsing`. Many follow Zhang and Nivre (2011).

MOVES = _names("""
    s0.word s0.xpos s0.word+s0.xpos s0.lemma+s0.upos s1.word s1.xpos s1.lemma+s1.upos
    b0.word b0.xpos b0.word+b0.xpos b1.word b1.xpos b1.word+b1.xpos b2.word b2.xpos s2.xpos
    s0.xpos+b0.xpos s0.upos+b0.upos s0.word+b0.xpos s0.xpos+b0.word s0.lemma+b0.lemma
    s0.word+s0.upos+b0.upos s0.upos+b0.lemma+b0.upos s0.shape+b0.shape s0.tags+b0.tags
    s0.suffix+b0.upos s0.upos+b0.suffix s0.tags+b0.upos s0.upos+b0.tags
    s1.xpos+s0.xpos s1.upos+s0.upos s1.lemma+s0.xpos s1.xpos+s0.word s1.lemma+s0.lemma s1.shape+s0.shape
    s1.tags+s0.upos s1.upos+s0.tags s1.lemma+b0.word s1.xpos+b0.xpos b0.xpos+b1.xpos b0.word+b1.word
    s1.xpos+s0.xpos+b0.xpos s1.upos+s0.upos+b0.upos s1.upos+s0.upos+b0.word s1.upos+s0.word+b0.upos
    s1.lemma+s0.upos+b0.upos s2.upos+s1.upos+s0.upos s2.xpos+s1.xpos+s0.xpos s2.upos+s1.upos+s0.upos+b0.upos
    s0.xpos+b0.xpos+b1.xpos s0.upos+b0.word+b1.upos s0.word+b0.upos+b1.upos s0.upos+b0.upos+b1.word
    s0.upos+b0.upos+b1.tags s1.upos+s0.upos+b0.upos+b1.upos b0.xpos+b1.xpos+b2.xpos
    s0.upos+b0.upos+b1.upos+b2.upos s0.upos+b0.word+b1.upos+b2.upos s0.upos+b0.upos+b1.upos+b2.upos+b3.upos
    s0.xpos+b0.word+b1.xpos s1.xpos+b0.word+b1.xpos s0.xpos+b0.word+b2.xpos s0.lemma+b0.word+b2.lemma
    s0.upos+s0n.upos+b0p.upos+b0.upos s0p.upos+s0.upos+b0.upos+b1.upos s1.upos+s1n.upos+s0p.upos+s0.upos
    s1p.upos+s1.upos+s0.upos+s0n.upos b0p.xpos+b0.xpos+s0.upos s0p.word+s0.upos+b0.upos
    ahead+s0.xpos+b0.xpos ahead+s0.word ahead+b0.word behind+s1.xpos+s0.xpos behind+s1.lemma
    behind+s0.marker+s1.upos marks_ahead+s0.upos+b0.upos marks_behind+s1.upos+s0.upos
    depth+s0.upos+b0.upos remaining+depth+b0.word remaining+s0.upos+b0.upos
    verb.xpos+marks_to_verb+s0.upos+b0.upos to_verb+s0.upos+b0.word verb.xpos+s0.lefts+s1.upos
    s0.xpos+s0.lefts s0.xpos+s0.rights s0.lemma+s0.rights s0.word+s0.n_left s1.xpos+s1.lefts
    s1.xpos+s1.rights s1.lemma+s1.rights b0.xpos+b0.lefts b0.word+b0.n_left
    s0.upos+s0.lefts+s1.upos s0.upos+s0.lefts+b0.upos s0.upos+b0.upos+b0.lefts s0.xpos+b0.xpos+b0l.label
    s1.upos+s1.rights+s0.upos s1.upos+s1.lefts+s0.upos s1.lefts+s0.lefts s0.lefts+b0.lefts
    s0l.word s0r.word s1l.word s1r.word b0l.word s0l.label+s0l2.label+s0.upos s0r.label+s0r2.label+s0.upos
    b0l.label+b0l2.label+b0.upos s1r.label+s1r2.label+s1.upos s0l.word+s0l2.word b0l.word+s0.upos+b0.upos
    s0.xpos+s0l.xpos+b0.xpos s0.xpos+s0r.xpos+b0.xpos s0.xpos+b0.xpos+b0l.xpos s1.xpos+s0.xpos+s0l.xpos
    s1.xpos+s1r.xpos+s0.xpos s1.xpos+s1l.xpos+s0.xpos s1.upos+s0l.word+s0.upos s1.upos+s0.upos+s0r.label
    s1.lemma+s0.marker s1.lemma+s0.marker+s0.upos s1.xpos+s0.marker+s0.xpos s1.upos+s0.marker+s0.lemma
    s1.marker+s0.marker+s1.upos+s0.upos s2.lemma+s0.marker s0.marker+s0.upos+b0.xpos s0.marker+b0.word
    s0.marker+b0.marker+s0.upos+b0.upos s0.lemma+b0.marker s0.lemma+b0.word+b1.upos s1.upos+s0.marker+b0.word
    s1.lemma+s0.upos+b0.word s0.suffix+b0.word s1.suffix+s0.marker
""")

LABELS = _names("""
    s0.word s0.lemma+s0.upos s0.xpos s0.upos s0.suffix s0.shape s0.tags h.word h.lemma+h.upos h.xpos h.tags
    s0.xpos+h.xpos s0.upos+h.upos+length s0.word+h.upos s0.upos+h.lemma s0.lemma+h.lemma s0.shape+h.shape
    s0.marker s0.marker+s0.upos+h.upos s0.marker+h.lemma s0.marker+s0.xpos s0.marker+s0.lemma
    s0.lefts s0.lefts+s0.upos+h.upos s0.rights+s0.upos h.lefts+s0.upos h.rights+s0.upos h.lefts+h.xpos
    s0l.word s0l.label+s0l2.label s0l.label+s0.upos+h.upos s0r.word hl.word+h.xpos hl.label+s0.upos
    hr.label+s0.upos+h.upos s0p.word s0n.word s0p.xpos+s0.xpos s0.xpos+s0n.xpos hp.xpos+h.xpos+s0.upos
    h.xpos+hn.xpos+s0.upos hn.word+s0.upos s1.upos+s0.upos+h.upos s1.word+s0.upos b0.xpos+s0.upos+h.upos
    b0.upos+b1.upos+h.lemma+s0.upos s0.word+h.xpos+hl.label
""")

# Read backward, a phrase has its function words on its right, and the word that governs it is yet to come.
BACKWARD_MOVES = _names("""
    b0.lemma+s0.marker b0.lemma+s0.marker+s0.upos b0.xpos+s0.marker+s0.lemma b1.lemma+s0.marker
    s0.marker+b0.upos+b1.upos s0.marker+b0.xpos+b1.word s0.marker+verb.lemma b0.suffix+s0.marker
    s0.marker+s0.upos+b0.upos+to_verb s0.marker+s0.rights+b0.upos s0.rights+s0.xpos+b0.xpos
    s0.rights+s0.upos+s1.upos s0.rights+s1.rights s0.rights+b0.word s0.rights+b0.upos+b1.upos
    s1.rights+s1.xpos+s0.xpos+b0.upos s1.rights+s0.upos+b0.word s1.marker+s1.upos+s0.upos+b0.upos
    s0r.word+s0.upos+b0.upos s0r.word+b0.lemma s0r.word+s0r2.word+b0.upos s0.marker+s0.xpos+verb.xpos+b0.upos
    s0.rights+s0.upos+b0.upos+marks_to_verb s1.xpos+s0.word+b0.xpos s1.upos+s0.upos+b0.word+b1.upos
    s1.upos+s1.rights+s0.marker+s0.upos s0.marker+b0.upos+b1.upos+b2.upos s0.lemma+b0.upos+verb.lemma
""")

GUIDED_MOVES = _names("""
    s0.guide_head s0.guide_head+s0.guide_waits s0.guide_head+s0.guide_waits+s0.guide_label
    s0.guide_head+s0.guide_waits+s0.upos+b0.upos s0.guide_head+s0.guide_waits+s0.upos+s1.upos
    s0.guide_head+s0.guide_waits+b0.word s0.guide_head+s0.guide_waits+b0.guide_head+s1.guide_head
    s0.guide_head+s0.guide_label+s0g.upos s0.guide_head+s0.guide_waits+s1.guide_waits+b0.guide_label
    s0.guide_label+b0.guide_label s0.guide_label+s1.guide_label s0.guide_label+s1.guide_label+b0.guide_label
    b0.guide_head+b0.guide_label b0.guide_head+b0.guide_label+s0.upos s1.guide_head+s1.guide_label+s0.upos
    b0.guide_label+b0g.xpos+s0.xpos b0.word+b0g.xpos+s1.xpos b0.word+b0g.lemma+s0.upos
    b0.word+b0g.guide_head+b0g.guide_label s0.guide_head+s0.guide_waits+b0g.guide_head+b0g.guide_label
    b0.guide_label+b1.guide_label+s0.upos s0.guide_head+s0.word s0.guide_head+s0.lefts
    s0.guide_head+s0.guide_waits+ahead s0.guide_head+s0.guide_waits+behind b0.word+b0g.lemma+s0.lemma
""")

GUIDED_LABELS = _names("""
    s0.guide_label s0.guide_label+s0.guide_head s0.guide_label+s0.upos+h.upos s0.guide_label+h.guide_label
    s0.word+h.guide_label s0.upos+b0.guide_head+b0.guide_label s0.upos+b0g.guide_head+b0g.guide_label
    s0.upos+s1.guide_head+s1.guide_label
""")
