import random
from itertools import count

import numpy as np
import pytest

from amrbatch.errors import AmrbatchError, InputError
from ops.bench import preparing
from ops.bench.__main__ import main, report
from ops.bench.comparing import Comparison, Round, compare, figure, side_by_side
from ops.bench.imitating import run_main_job
from ops.bench.measuring import apart, rate

SORTING = Comparison("Sorting", "bubbles", "lists/s", [Round(60, 2), Round(90, 9), Round(100, 5)], 20, 1000)
SORTING_ROW = (
    "| Sorting, lists/s | bubbles | 90.0 (60.0 to 100) | 5.00 (2.00 to 9.00) | 20.0 (10.0 to 30.0)"
    " | 20: met | 1,000: missed |"
)


def test_a_rate_is_the_amount_over_the_time_that_the_work_took():
    now = [7.0]
    assert rate(10, lambda: now.append(9.5), clock=lambda: now[-1]) == 4


def test_the_sides_take_turns_to_go_first():
    calls = count(1)
    assert side_by_side(lambda: next(calls), lambda: -next(calls), 3) == [(1, -2), (4, -3), (5, -6)]


@pytest.mark.parametrize(
    ("value", "text"), [(0.8549, "0.855"), (1.9, "1.90"), (9.996, "10.0"), (123456, "123,000"), (0, "0")]
)
def test_a_figure_has_three_significant_digits(value, text):
    assert figure(value) == text


@pytest.mark.parametrize("rounds", [2, 5, 8])
def test_the_ratio_is_the_median_and_range_of_the_rounds_own_ratios(rounds):
    draw = random.Random(rounds).uniform
    rates = np.array([(draw(100, 900), draw(1, 9)) for _ in range(rounds)])
    cell = SORTING._replace(rounds=[Round(*each) for each in rates]).cells()[4]
    shown = [float(word.strip("()")) for word in cell.split() if word != "to"]
    assert shown == pytest.approx(np.percentile(rates[:, 0] / rates[:, 1], [50, 0, 100]), rel=0.005)


@pytest.mark.parametrize(
    ("error", "reason"),
    [
        (ModuleNotFoundError(name="spacy"), "spacy is not installed; run `make bench`"),
        (InputError("no corpus"), "no corpus"),
        (OSError("no\nmodel | here"), "OSError: no model / here"),
    ],
)
def test_a_comparison_that_fails_gets_one_row_and_loses_no_other(error, reason, capsys):
    def findings_of(name):
        if name == "second":
            raise error
        return [f"A note on the {name}.", SORTING]

    assert report(["first", "second", "third"], findings_of) == 1
    assert [line for line in capsys.readouterr().out.splitlines() if line][2:] == [
        SORTING_ROW,
        f"| `second` was not measured: {reason} |  |  |  |  |  |  |",
        SORTING_ROW,
        "A note on the first.",
        "A note on the third.",
    ]


def test_a_missed_target_is_no_failure():
    assert report(["sorting"], lambda name: [SORTING]) == 0


def test_what_is_missing_in_a_comparisons_own_process_is_known_by_name():
    with pytest.raises(ModuleNotFoundError) as raised:
        apart(compare, "absent", 1)
    assert raised.value.name == "ops.bench.absent"


@pytest.mark.parametrize(("arguments", "cure"), [(["sorting"], "choose from"), (["--rounds=0"], "1 or more")])
def test_bad_arguments_are_refused(arguments, cure, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert cure in capsys.readouterr().err


def test_a_preparation_is_kept_only_when_it_is_whole(tmp_path, monkeypatch):
    def fail(folder):
        (folder / "half").touch()
        raise OSError("disk full")

    monkeypatch.setattr(preparing, "KEPT", tmp_path)
    with pytest.raises(OSError, match="disk full"):
        preparing.prepared("model", fail)
    folder = preparing.prepared("model", lambda folder: (folder / "whole").touch())
    assert preparing.prepared("model", fail) == folder
    assert [path.name for path in folder.iterdir()] == ["whole"]


def test_the_main_job_prints_nothing_beside_the_table_and_its_error_is_not_lost(tmp_path, capfd):
    (tmp_path / "bad.amr").write_text("(c / cat\n")
    with pytest.raises(AmrbatchError, match=r"status 2: error: .*bad\.amr:1"):
        run_main_job(tmp_path / "run", "--train", tmp_path / "bad.amr", "--dev", tmp_path / "bad.amr")
    assert capfd.readouterr() == ("", "")
