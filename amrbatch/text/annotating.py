"""From lines of plain text to CoNLL-U, a sentence at a time."""

from collections.abc import Iterable, Iterator

from amrbatch.text.conllu import format_conllu
from amrbatch.text.paragraphs import paragraphs_of_lines
from amrbatch.text.sentence import Annotator


def annotate_lines(annotator: Annotator, lines: Iterable[str], *, running_text: bool) -> Iterator[str]:
    """A sentence's id is its line number, or in running text its place among the sentences."""
    texts = lines
    if running_text:
        texts = (text for paragraph in paragraphs_of_lines(lines) for text in annotator.split(paragraph))
    for number, sentence in enumerate(annotator.annotate(texts), 1):
        if sentence.tokens:
            yield format_conllu(sentence, str(number))
