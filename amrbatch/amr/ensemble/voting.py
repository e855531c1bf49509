"""The vote: which concepts and relations of several parses make the merged graph."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence

from amrbatch.amr.ensemble.ballots import Ballots, Constant, Triple, Voters, plurality, strength
from amrbatch.amr.ensemble.writing import write
from amrbatch.amr.labels import CORE_ROLE
from amrbatch.amr.parser import Parse
from amrbatch.amr.spanning import Components

_LOOSE = "mod"  # joins what could otherwise only be joined by a core role that is taken


def vote(parses: Sequence[Parse]) -> Parse:
    """One connected graph from parses of one sentence. A parse that failed, or has no words, has no vote."""
    voting = [parse for parse in parses if parse.failure is None and parse.word_of]
    if not voting:
        return parses[0]
    ballots = Ballots(voting)
    top = plurality(ballots.tops)
    # What only the best member finds is still more often right than wrong.
    kept = {slot for slot, voters in ballots.labels.items() if 0 in voters or _wins(voters, ballots.members)}
    kept.add(top)
    chosen = _pruned(_choose(ballots, kept), kept)
    return write(ballots, top, chosen, max((parse.words for parse in voting), key=len))


def _wins(voters: Collection[int], among: Collection[int]) -> bool:
    return strength(voters) < strength(set(among).difference(voters))


def _choose(ballots: Ballots, kept: set[int]) -> dict[Triple, str]:
    """The triples that win, and the strongest others that connect the slots, each with its role.

    This is Kruskal's algorithm. Slots that were voted out come last, and join only what nothing else does.
    """
    backers: dict[Hashable, Voters] = defaultdict(set)
    for triple, mentions in ballots.triples.items():
        backers[_question(triple)].update(mentions)

    def outsiders(triple: Triple) -> int:
        return sum(isinstance(end, int) and end not in kept for end in (triple.source, triple.target))

    def rank(triple: Triple) -> tuple[int, int, int, list[int]]:
        votes, voters = strength(ballots.triples[triple])
        return outsiders(triple), votes, -len(backers[_question(triple)]), voters

    chosen: dict[Triple, str] = {}
    components = Components()
    cores: set[tuple[int, str]] = set()
    answered: set[Hashable] = set()
    blocked = []
    for triple in sorted(ballots.triples, key=rank):
        source, role, target = triple
        if (source, role) in cores:
            blocked.append(triple)
            continue
        question = _question(triple)
        voters = ballots.triples[triple] if question in answered else backers[question]
        if isinstance(target, Constant):
            is_chosen = _wins(voters, ballots.labels[source])
        else:
            is_chosen = components.join(source, target) or (
                not outsiders(triple) and _wins(voters, ballots.members)
            )
        if is_chosen:
            chosen[triple] = role
            answered.add(question)
            if CORE_ROLE.fullmatch(role):
                cores.add((source, role))
    for triple in blocked:
        if isinstance(triple.target, int) and components.join(triple.source, triple.target):
            chosen[triple] = _LOOSE
    return chosen


def _question(triple: Triple) -> Hashable:
    """What members with different triples may agree on: that two slots are linked, or a role has a value."""
    source, role, target = triple
    return (source, role) if isinstance(target, Constant) else frozenset((source, target))


def _pruned(chosen: dict[Triple, str], kept: set[int]) -> dict[Triple, str]:
    """Without the slots that were voted out, unless they lie between others."""
    touching: dict[int | Constant, set[Triple]] = defaultdict(set)
    for triple in chosen:
        if isinstance(triple.target, int):
            touching[triple.source].add(triple)
            touching[triple.target].add(triple)
    chosen = dict(chosen)
    waiting = list(touching)
    while waiting:
        if (slot := waiting.pop()) not in kept and len(touching[slot]) == 1:
            (triple,) = touching[slot]
            del chosen[triple]
            for end in (triple.source, triple.target):
                touching[end].remove(triple)
                waiting.append(end)
    return chosen
