"""The best pairing of two graphs' nodes by integer programming (Cai and Knight 2013), solved by HiGHS.

There is a 0-1 variable for each pair of nodes that could gain something, and a variable for each pair of
edges with the same label. A node has at most one partner. The pairs that one edge makes with all the edges
that leave (or enter) one node of the other graph share that node pair's variable, which bounds them more
tightly than a constraint for each would.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from amrbatch.amr.smatch import Score, score_triples
from amrbatch.amr.triples import Triple

TIME_LIMIT = 60.0  # seconds for one pair
MAX_TRIPLE_PAIRS = 200_000  # past this, the solver overruns its time limit before it has begun to search


class ExactMatcher:
    """Scores pairs, and counts those for which the best pairing that it found is `unproven`."""

    def __init__(self, seconds: float = TIME_LIMIT) -> None:
        self._seconds = seconds
        self.unproven = 0

    def __call__(self, system: Sequence[Triple], gold: Sequence[Triple]) -> Score:
        """Never less than `score_triples` gives."""
        climbed = score_triples(system, gold)
        ours, theirs = (Counter(label for label, _, _ in side) for side in (system, gold))
        if climbed.matches == (ours & theirs).total():
            return climbed
        if sum(count * theirs[label] for label, count in ours.items()) > MAX_TRIPLE_PAIRS:
            self.unproven += 1
            return climbed
        matches, is_proven = solve(system, gold, self._seconds)
        self.unproven += not is_proven
        return climbed._replace(matches=max(matches, climbed.matches))


def solve(system: Sequence[Triple], gold: Sequence[Triple], seconds: float) -> tuple[int, bool]:
    """The most matches that were found in time, and whether no pairing has more.

    >>> solve([("/cat", 0, 0), (":mod", 0, 1)], [("/cat", 1, 1), (":mod", 0, 1)], seconds=10)
    (1, True)
    """
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import csr_array

    program = _Program(system, gold)
    if not program.gains:
        return 0, True
    rows, columns, factors = zip(*program.cells, strict=True)
    result = milp(
        [-gain for gain in program.gains],
        constraints=LinearConstraint(csr_array((factors, (rows, columns))), ub=program.limits),
        integrality=program.is_whole,
        bounds=(0, 1),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    if result.x is None:
        return 0, False
    partner = {ours: theirs for (ours, theirs), column in program.pairs.items() if result.x[column] > 0.5}
    renamed = {(label, partner.get(source), partner.get(target)) for label, source, target in system}
    return len(renamed.intersection(gold)), bool(result.success)


class _Program:
    """Maximise `gains` · x, where the matrix of `cells` times x is at most `limits`."""

    def __init__(self, system: Sequence[Triple], gold: Sequence[Triple]) -> None:
        self.gains: list[int] = []
        self.is_whole: list[bool] = []
        self.cells: list[tuple[int, int, int]] = []
        self.limits: list[int] = []
        self.pairs: dict[tuple[int, int], int] = {}  # the column of each pair of nodes
        self._rows: dict[Hashable, int] = {}
        alike: dict[tuple[str, bool], list[Triple]] = defaultdict(list)
        for label, source, target in gold:
            alike[label, source == target].append((label, source, target))
        for ours in system:
            label, source, target = ours
            for theirs in alike[label, source == target]:
                if source == target:
                    self.gains[self._pair(source, theirs[1])] += 1
                else:
                    self._add_edges(ours, theirs)

    def _column(self, gain: int, *, is_whole: bool) -> int:
        self.gains.append(gain)
        self.is_whole.append(is_whole)
        return len(self.gains) - 1

    def _row(self, key: Hashable, limit: int) -> int:
        if key not in self._rows:
            self._rows[key] = len(self.limits)
            self.limits.append(limit)
        return self._rows[key]

    def _pair(self, ours: int, theirs: int) -> int:
        if (ours, theirs) not in self.pairs:
            column = self.pairs[ours, theirs] = self._column(0, is_whole=True)
            self.cells += [(self._row(node, 1), column, 1) for node in (("system", ours), ("gold", theirs))]
        return self.pairs[ours, theirs]

    def _add_edges(self, ours: Triple, theirs: Triple) -> None:
        column = self._column(1, is_whole=False)  # it is whole wherever the pairs of nodes are
        for pair in (self._pair(ours[1], theirs[1]), self._pair(ours[2], theirs[2])):
            for key in (("system", ours, pair), ("gold", theirs, pair)):
                if key not in self._rows:
                    self.cells.append((self._row(key, 0), pair, -1))
                self.cells.append((self._rows[key], column, 1))
