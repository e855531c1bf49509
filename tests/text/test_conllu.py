import pytest

from amrbatch.errors import InputError
from amrbatch.text.conllu import format_conllu, read_conllu
from amrbatch.text.sentence import ROOT, Sentence, Token


def row(word_id, form, head="_", misc="_"):
    return f"{word_id}\t{form}\t_\tX\t_\t_\t{head}\tdep\t_\t{misc}"


def read(tmp_path, *lines):
    path = tmp_path / "bank.conllu"
    path.write_text("\n".join(lines), encoding="utf-8")
    return list(read_conllu(path))


def test_what_is_written_is_read_back(tmp_path):
    sentence = Sentence(
        " Zoë  left.",
        (
            Token("Zoë", 1, 4, "Zoë", "PROPN", "NNP", "B-PER", 1, "nsubj"),
            Token("left", 6, 10, "leave", "VERB", "VBD", "O", ROOT, "root"),
            Token(".", 10, 11, ".", "PUNCT", ".", "O", 1, "punct"),
        ),
    )
    [item] = read(tmp_path, format_conllu(sentence, "s1"))
    assert (item.sentence, item.id) == (sentence, "s1")


def test_a_line_break_in_a_text_does_not_break_its_comment():
    assert "# text = a b c\n" in format_conllu(Sentence("a\nb\u2028c", ()), "1")


def test_the_words_of_one_token_share_its_characters_and_empty_nodes_are_passed_over(tmp_path):
    fused = row("1-2", "Don't", misc="SpaceAfter=No")
    [item] = read(
        tmp_path, "# newpar", fused, row(1, "Do", 0), row(2, "n't", 1), row(2.1, "x"), row(3, "!", 1)
    )
    assert item.starts_paragraph
    assert item.sentence.text == "Don't!"
    assert [(token.start, token.end) for token in item.sentence.tokens] == [(0, 2), (2, 5), (5, 6)]


def test_the_tabs_that_a_spreadsheet_leaves_after_each_line_are_passed_over(tmp_path):
    lines = ["# sent_id = s1", row(1, "a", 0, "SpaceAfter=No"), row(2, "b", 1), "", row(1, "c", 0)]
    assert read(tmp_path, *(f"{line}\t\t" for line in lines)) == read(tmp_path, *lines)


def test_a_text_that_disagrees_with_the_words_is_rebuilt(tmp_path):
    assert read(tmp_path, "# text = other", row(1, "a", 0), row(2, "b", 1))[0].sentence.text == "a b"


@pytest.mark.parametrize(
    ("lines", "line", "problem"),
    [
        (["plain text"], 1, "10 columns"),
        ([row(1, "a", 0), row(1, "b", 0)], 2, "2 is due"),
        ([row(1, "", 0)], 1, "column 2 is empty"),
        ([row(1, "a", 0), row(2, "b", 3)], 2, "HEAD must be"),
        ([row(1, "a")], 1, "HEAD must be"),
        (["# c", row(1, "a", 0), row(2, "b", 0)], 2, "2 words with HEAD 0"),
        ([row(1, "a", 0), row(2, "b", 3), row(3, "c", 2)], 2, "lead back"),
        ([row("1-2", "ab"), row(1, "a", 0)], 2, "inside a range"),
    ],
)
def test_a_mistake_names_its_file_and_line(tmp_path, lines, line, problem):
    with pytest.raises(InputError, match=rf"bank\.conllu:{line}: .*{problem}"):
        read(tmp_path, *lines)
