"""Measuring amrbatch and a peer in turn, and the row of the table that says how it went."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from importlib import import_module
from math import floor, log10
from statistics import median
from typing import NamedTuple

CORES = 2
COLUMNS = ("Work", "Peer", "Ours", "The peer's", "Ratio", "Must reach", "Aim")


class Round(NamedTuple):
    """Two rates, measured one straight after the other."""

    ours: float
    peer: float


class Comparison(NamedTuple):
    work: str
    peer: str
    unit: str  # of the rates, such as "sentences/s"
    rounds: Sequence[Round]
    must_reach: float
    aim: float

    def cells(self) -> tuple[str, ...]:
        """The ratio is taken in each round, so that a machine whose speed drifts does not move it."""
        ours, peer = zip(*self.rounds, strict=True)
        ratios = [each.ours / each.peer for each in self.rounds]
        targets = (
            f"{target:,g}: {'met' if median(ratios) >= target else 'missed'}"
            for target in (self.must_reach, self.aim)
        )
        return f"{self.work}, {self.unit}", self.peer, spread(ours), spread(peer), spread(ratios), *targets


Findings = list[Comparison | str]


def compare(name: str, rounds: int) -> Findings:
    """What the module of that name yields. Whatever its peer prints is kept out of the table."""
    if hasattr(os, "sched_setaffinity"):  # on a larger machine, a parent must not get a core to itself
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    with redirect_stdout(sys.stderr):
        return list(import_module(f"ops.bench.{name}").compare(rounds))


def side_by_side(ours: Callable[[], float], peer: Callable[[], float], rounds: int) -> list[Round]:
    """Each side does its work once a call, and returns its rate. They take turns to go first."""
    return [
        Round(peer=peer(), ours=ours()) if number % 2 else Round(ours=ours(), peer=peer())
        for number in range(rounds)
    ]


def spread(values: Sequence[float]) -> str:
    """The median, and the range if there is one."""
    low, middle, high = map(figure, (min(values), median(values), max(values)))
    return middle if low == high else f"{middle} ({low} to {high})"


def figure(value: float) -> str:
    """To three significant digits, and never with an exponent."""
    rounded = float(f"{value:.3g}")
    decimals = max(0, 2 - floor(log10(rounded))) if rounded else 0
    return f"{rounded:,.{decimals}f}"
