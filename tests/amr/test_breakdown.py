import pytest

from amrbatch.amr.breakdown import break_down
from amrbatch.amr.notation import from_penman

WANTS = "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b :time (n / now)))"
OSLO = '(c / city :wiki "Oslo" :name (n / name :op1 "Oslo"))'


@pytest.mark.parametrize(
    ("part", "system", "gold", "counts"),
    [
        (
            "concepts",
            "(a / and :op1 (c / Cat) :op2 (d / cat) :quant 2)",
            "(c / cat :mod (b / big))",
            (1, 3, 2),
        ),
        (
            "unlabelled",
            "(s / see-01 :ARG0 (c / cat :mod 2))",
            "(s / see-01 :mod (c / cat :quant 2))",
            (5, 5, 5),
        ),
        ("unlabelled", "(s / see-01 :ARG0-of (c / cat))", "(s / see-01 :ARG0 (c / cat))", (3, 4, 4)),
        ("unlabelled", "(s / see-01 :ARG0 (c / cat) :ARG1 c)", "(s / see-01 :ARG2 (c / cat))", (4, 5, 4)),
        ("unlabelled", OSLO, OSLO, (5, 5, 5)),
        ("no_senses", '(r / run-01 :value "a-01")', '(r / run-02 :value "a-02")', (2, 3, 3)),
        ("names", '(c / city :name (n / name :op1 "Rome"))', OSLO, (1, 1, 1)),
        ("names", '(n / name :name-of (c / country) :op1 "Oslo")', OSLO, (0, 1, 1)),
        (
            "negation",
            "(g / go-02 :polarity - :ARG0 (b / boy :polarity -))",
            "(g / go-02 :polarity -)",
            (1, 2, 1),
        ),
        ("negation", "(g / go-02 :polarity (a / amr-unknown))", "(g / go-02 :polite -)", (0, 0, 0)),
        ("reentrancies", "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02))", WANTS, (0, 0, 5)),
        ("reentrancies", "(b / boy :ARG0-of (w / want-01) :ARG1-of (g / go-02))", WANTS, (4, 5, 5)),
        ("reentrancies", "(c / cat :mod (b / big) :mod (o / old))", WANTS, (0, 0, 5)),
        ("roles", "(b / boy :ARG0-of (g / go-02 :time (n / now)))", WANTS, (3, 3, 6)),
    ],
)
def test_each_part_counts_what_its_definition_says(part, system, gold, counts):
    assert break_down(from_penman(system), from_penman(gold))[part] == counts
