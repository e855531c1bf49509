import math
import random
from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.sparse import csr_array

from amrbatch.amr.clusters import read_clusters
from amrbatch.amr.splits import read_named
from ops.clusters.__main__ import main
from ops.clusters.brown import Window, brown_paths
from ops.clusters.texts import training_sentences, words_of
from ops.clusters.vectors import hierarchy


def information(classes, text):
    class_of = {word: number for number, members in enumerate(classes) for word in members}
    labels = [class_of.get(word) for word in text]
    sizes = Counter(labels)
    pairs = Counter(pair for pair in pairwise(labels) if None not in pair)
    return sum(n * math.log(n / (sizes[a] * sizes[b])) for (a, b), n in pairs.items())


def groups(paths, bits=None):
    return {frozenset(w for w in paths if paths[w][:bits] == path[:bits]) for path in paths.values()}


@pytest.mark.parametrize("seed", range(4))
def test_each_merge_keeps_as_much_information_as_the_best_by_brute_force(seed):
    size, classes = 20, 5
    text = random.Random(seed).choices(range(size), [1 / (rank + 2) for rank in range(size)], k=400)
    text += range(size)
    bigrams = np.zeros((size, size), dtype=np.int64)
    np.add.at(bigrams, (text[:-1], text[1:]), 1)
    window = Window(csr_array(bigrams), classes + 1)

    def merge_and_compare():
        before = [set(members) for members in window.members if members]
        best = max(
            information([a | b, *(other for other in before if other not in (a, b))], text)
            for a, b in combinations(before, 2)
        )
        window.merge(*window.cheapest_pair())
        assert information(window.members, text) == pytest.approx(best, abs=1e-8)

    for word in range(size):
        window.add(word, text.count(word))
        if word >= classes:
            merge_and_compare()
    for _ in range(classes - 1):
        merge_and_compare()
    assert sorted(max(window.members, key=len)) == list(range(size))


def test_brown_finds_the_word_classes_of_a_toy_grammar_and_drops_rare_words():
    kinds = [["the", "a"], ["cat", "dog", "fox"], ["ran", "sat", "hid"]]
    choose = random.Random(0).choice
    sentences = [[choose(kind) for kind in kinds] for _ in range(300)] + [["the", "yak", "ran"]]
    paths = brown_paths(sentences, classes=4, min_count=2)  # one class is for the gap between sentences
    assert groups(paths) == set(map(frozenset, kinds))
    assert not any(b.startswith(a) for a, b in pairwise(sorted(set(paths.values()))))


def test_with_more_classes_than_words_each_word_has_its_own():
    assert groups(brown_paths([["a", "b"], ["b"]], classes=9, min_count=1)) == set(map(frozenset, "ab"))


def test_the_hierarchy_splits_by_the_widest_gap_first():
    corners = np.array([[x, y, 0] for x in (-9, 9) for y in (-3, 3)])
    vectors = corners.repeat(10, axis=0) + np.random.default_rng(0).normal(0, 0.1, (40, 3))
    paths = dict(enumerate(hierarchy(vectors.astype(np.float32), depth=2, seed=0)))
    for bits, size in ((1, 20), (2, 10)):
        assert groups(paths, bits) == {frozenset(range(at, at + size)) for at in range(0, 40, size)}


def test_the_hierarchy_stays_balanced_among_equal_vectors_and_an_outlier():
    vectors = np.array([[1, 0]] * 99 + [[0, 50]], dtype=np.float32)
    assert sorted(Counter(hierarchy(vectors, depth=1, seed=0)).values()) == [30, 70]


def test_the_hierarchy_depends_on_its_seed_alone():
    vectors = np.random.default_rng(0).normal(size=(60, 8)).astype(np.float32)
    assert hierarchy(vectors, 4, seed=1) == hierarchy(vectors, 4, seed=1) != hierarchy(vectors, 4, seed=2)


def test_words_are_tokens_in_lower_case_without_markup():
    assert words_of("<i>Ras</i> can't bind.") == ("ras", "ca", "n't", "bind", ".")


def test_no_held_out_sentence_is_read():
    sets = {
        name: {words_of(e.sentence) for e in part.entries} for name, part in read_named("starter").items()
    }
    assert (sets["dev"] | sets["test"]) - sets["train"]
    assert sorted(training_sentences(["starter", "starter"])) == sorted(sets["train"])


def test_the_command_writes_a_file_that_a_job_can_read(tmp_path):
    output = tmp_path / "brown.paths"
    assert main(["brown", "--corpora", "starter", "--classes", "8", "-o", str(output)]) == 0
    counts = Counter(word for sentence in training_sentences(["starter"]) for word in sentence)
    assert set(read_clusters(output)) == {word for word in counts if counts[word] >= 3}
    assert f"\tthe\t{counts['the']}\n" in output.read_text()


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        (["--corpora", "startr"], "did you mean 'starter'"),
        (["--classes", "1"], "2 or more"),
        (["--seed", "-1"], "0 or more"),
        (["-o", "missing/out"], "a folder that exists"),
    ],
)
def test_a_mistake_gets_one_line(arguments, cure, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["brown", "-o", "out", *arguments]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cure in line
    assert not list(tmp_path.iterdir())
