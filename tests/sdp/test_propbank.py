import tarfile

import pytest

from amrbatch.errors import InputError
from amrbatch.sdp.graphs import SemanticGraph
from amrbatch.sdp.propbank import head_of, read_propbank, with_roles
from tests.sentences import sentence

WANTS = sentence(
    "The|DET|2|det boy|NOUN|3|nsubj wants|VERB|0|root to|PART|5|mark go|VERB|3|xcomp "
    "to|ADP|7|case Rome|PROPN|5|obl ^.|PUNCT|3|punct"
)
GIVE_UP = sentence("Give|VERB|0|root it|PRON|1|obj up|ADP|1|compound:prt")
SKELETON = """\
d 0 0 [WORD] DT  * -    -       (ARG0*  (ARG0*
d 0 1 [WORD] NN  * -    -       *)      *)
d 0 2 [WORD] VBZ * want want.01 (V*)    *
d 0 3 [WORD] TO  * -    -       (ARG1*  *
d 0 4 [WORD] VB  * go   go.02   *       (V*)
d 0 5 [WORD] IN  * -    -       *       (ARG4*
d 0 6 [WORD] NNP * -    -       *)      *)
d 0 7 [WORD] .   * -    -       *       *

d 1 0 [WORD] VB  * give give_up.07 (V*)
d 1 1 [WORD] PRP * -    -          (ARG1*)
d 1 2 [WORD] RP  * -    -          (C-V*)
"""


@pytest.fixture
def skeleton(tmp_path):
    (tmp_path / "blog-7.xml.gold_skel").write_text(SKELETON)
    return tmp_path / "blog-7.xml.gold_skel"


def roles(skeleton, *sentences, document="blog-7"):
    trees = [SemanticGraph(f"web-{document}-{number:04}", each) for number, each in enumerate(sentences, 1)]
    return list(with_roles(trees, read_propbank([skeleton])))


def test_each_role_goes_to_the_head_word_of_its_span(skeleton):
    first, second = roles(skeleton, WANTS, GIVE_UP)
    assert first.arcs == [(3, 2, "ARG0"), (3, 5, "ARG1"), (5, 2, "ARG0"), (5, 7, "ARG4")]
    assert first.senses == [(3, "want.01"), (5, "go.02")]
    assert (second.arcs, second.senses) == ([(1, 2, "ARG1")], [(1, "give_up.07")])


def test_a_sentence_of_another_length_or_document_has_no_match_and_shifts_no_other(skeleton):
    first, second = roles(skeleton, GIVE_UP, GIVE_UP)
    assert (first, second.arcs) == (None, [(1, 2, "ARG1")])
    assert roles(skeleton, WANTS, document="blog-8") == [None]


def test_of_several_heads_the_highest_is_taken_then_the_first_but_never_punctuation():
    assert head_of(range(3, 8), WANTS.tokens) == 4
    assert head_of(range(5, 8), WANTS.tokens) == 6  # though the full stop is higher
    assert head_of(range(1, 3), GIVE_UP.tokens) == 1


def test_an_archive_and_windows_line_ends_read_the_same(skeleton, tmp_path):
    plain = read_propbank([skeleton])
    skeleton.write_bytes(SKELETON.replace("\n", "\r\n").encode("utf-8-sig"))
    with tarfile.open(tmp_path / "all.tar.gz", "w:gz") as archive:
        archive.add(skeleton, f"data/web/{skeleton.name}")
    assert read_propbank([tmp_path / "all.tar.gz"]) == plain


@pytest.mark.parametrize(
    "damaged", ["", SKELETON[:100], SKELETON.replace("(ARG1*)", "(ARG1*"), SKELETON.replace("(ARG4*", "*")]
)
def test_a_damaged_file_is_named(skeleton, damaged):
    skeleton.write_text(damaged)
    with pytest.raises(InputError, match=r"blog-7\.xml\.gold_skel does not have PropBank's columns"):
        read_propbank([skeleton])
