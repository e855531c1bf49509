import pickle

from amrbatch.text.learned.memo import LONGEST_KEY, MOST_KEYS, Memo


def test_a_value_is_computed_once():
    asked = []
    memo = Memo(asked.append)
    assert [memo[key] for key in "abab"] == [None] * 4
    assert asked == ["a", "b"]


def test_it_keeps_neither_many_keys_nor_long_ones():
    memo = Memo(str)
    assert all(memo[key] == str(key) for key in range(2 * MOST_KEYS + 5))
    assert 0 < len(memo) <= MOST_KEYS
    long = "a" * (LONGEST_KEY + 1)
    assert memo[long] == long
    assert long not in memo


def test_its_pickle_leaves_out_what_it_holds():
    memo = Memo(str.upper)
    assert memo["a"] == "A"
    restored = pickle.loads(pickle.dumps(memo))
    assert not restored
    assert restored["b"] == "B"
