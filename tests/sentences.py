"""Sentences with trees, written in one line each, so that tests of the parser need no annotator."""

import re

from amrbatch.amr.examples import Example
from amrbatch.amr.notation import from_penman
from amrbatch.amr.preprocess import preprocess
from amrbatch.amr.transition.demonstration import aligned, first_pass
from amrbatch.amr.transition.lexicon import learn_lexicon
from amrbatch.amr.transition.task import TransitionTask
from amrbatch.amr.transition.templates import FEATURE_SETS, expand
from amrbatch.text.sentence import Sentence, Token


def sentence(line):
    """Tokens are `text|UPOS|head|deprel[|lemma[|entity]]`, with heads from 1. After `^` no space comes."""
    tokens, text = [], ""
    for part in line.split():
        form, upos, head, deprel, lemma, entity = [*re.split(r"(?<=.)\|", part), "", ""][:6]
        text += "" if form.startswith("^") or not text else " "
        form = form.removeprefix("^")
        span = len(text), len(text) + len(form)
        tokens.append(Token(form, *span, lemma or form, upos, upos, entity or "O", int(head) - 1, deprel))
        text += form
    return Sentence(text, tuple(tokens))


def example(line, penman):
    annotated = sentence(line)
    return Example("test", annotated.text, from_penman(penman), preprocess(annotated))


def task_for(records, features=tuple(FEATURE_SETS), clusters=None):
    lexicon = learn_lexicon(sighting for record in records for sighting in first_pass(record))
    return TransitionTask(lexicon, expand(features), clusters or {})


TREES = [
    example(
        "The|DET|2|det|the center|NOUN|4|nsubj will|AUX|4|aux bolster|VERB|0|root "
        "NATO|PROPN|7|nmod:poss||B-ORG ^'s|PART|5|case defenses|NOUN|4|obj|defense ^.|PUNCT|4|punct",
        """(b / bolster-01 :ARG0 (c / center)
              :ARG1 (d / defend-01 :ARG1 (m / military :name (n / name :op1 "NATO"))))""",
    ),
    example(
        "Cats|NOUN|6|nsubj|cat and|CCONJ|3|cc dogs|NOUN|1|conj|dog can|AUX|6|aux "
        "not|PART|6|advmod fly|VERB|0|root",
        "(p / possible-01 :polarity - :ARG1 (f / fly-01 :ARG0 (a / and :op1 (c / cat) :op2 (d / dog))))",
    ),
    example(
        "Visit|VERB|0|root New|PROPN|3|compound||B-LOC York|PROPN|1|obj||I-LOC on|ADP|6|case 3|NUM|6|nummod "
        "March|PROPN|1|obl 2019|NUM|6|nummod ^!|PUNCT|1|punct",
        """(v / visit-01 :mode imperative :ARG0 (y / you)
              :ARG1 (c / city :name (n / name :op1 "New" :op2 "York"))
              :time (d / date-entity :day 3 :month 3 :year 2019))""",
    ),
    example(
        "There|PRON|2|expl is|VERB|0|root|be an|DET|5|det|a unhappy|ADJ|5|amod teacher|NOUN|2|nsubj",
        "(p / person :ARG0-of (t / teach-01) :ARG1-of (h / happy-01 :polarity -))",
    ),
    example(
        "But|CCONJ|3|cc she|PRON|3|nsubj bought|VERB|0|root|buy two|NUM|5|nummod thousand|NUM|6|nummod "
        "apples|NOUN|3|obj|apple ^,|PUNCT|8|punct pears|NOUN|6|conj|pear and|CCONJ|10|cc "
        "figs|NOUN|6|conj|fig",
        """(c / contrast-01 :ARG2 (b / buy-01 :ARG0 (s / she)
              :ARG1 (a / and :op1 (a2 / apple :quant 2000) :op2 (p / pear) :op3 (f / fig))))""",
    ),
]
REENTRANT = example(
    "The|DET|2|det|the boy|NOUN|3|nsubj wants|VERB|0|root|want to|PART|5|mark go|VERB|3|xcomp",
    "(w / want-01 :ARG1 (g / go-02 :ARG0 (b / boy)) :ARG0 b)",
)
RECORDS = [aligned(each) for each in (*TREES, REENTRANT)]
