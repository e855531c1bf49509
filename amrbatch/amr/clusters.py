"""Word clusters in the `paths` format of Liang (2005): a bit string, a word and its count on each line."""

from pathlib import Path

from amrbatch.errors import InputError
from amrbatch.text.decoding import read_lines

SHIPPED_CLUSTERS = Path(__file__).parents[1] / "data" / "clusters.paths"


def read_clusters(path: Path) -> dict[str, str]:
    """The path of each word, in lower case. Of words that differ only in case, the most frequent decides."""
    best: dict[str, tuple[int, str]] = {}
    for number, line in enumerate(read_lines(path), 1):
        fields = line.strip().split("\t") if "\t" in line.strip() else line.split()
        if not fields:
            continue
        bits, word, count = [*fields, "0", "0"][:3]
        if len(fields) not in (2, 3) or bits.strip("01 ") or not count.strip().isdecimal():
            raise InputError("expected a bit string, a word and a count, such as '0110 cat 57'", path, number)
        word = word.strip().lower()
        if word not in best or int(count) > best[word][0]:
            best[word] = int(count), bits.strip()
    if not best:
        raise InputError("there are no clusters here; give a file in Liang's 'paths' format", path)
    return {word: bits for word, (_, bits) in best.items()}
