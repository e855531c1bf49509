"""What the classifier is asked about a tree: a few candidates for each question, with their features.

A model's weights belong to these features. Whoever changes them must add a `VERSION`, and keep the old one.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from amrbatch.amr.align.english import PRONOUN_OF
from amrbatch.amr.labels import PERSONAL_PRONOUNS
from amrbatch.amr.parser import Parse
from amrbatch.learn.hashing import hash_text
from amrbatch.text.sentence import ROOT

VERSION = 1
BITS = 20
ANSWERS = ("merge", "ARG0", "ARG1", "ARG2", "poss", "part-of", "domain")  # side by side in the weights
MERGE, _POSS, _PART_OF, _DOMAIN = map(ANSWERS.index, ("merge", "poss", "part-of", "domain"))

_MASK = (1 << BITS) - 1
_THIRD_PERSON = frozenset({"he", "she", "it", "they"})
_PERSON_OF = {form: concept for form, concept in PRONOUN_OF.items() if concept in PERSONAL_PRONOUNS}
_NOUNS = frozenset({"NOUN", "PROPN"})
_ARGUMENTS = frozenset({"ARG0", "ARG1", "ARG2", "poss", "domain"})
_SUBJECTS = frozenset({"nsubj", "nsubj:pass", "csubj", "expl"})
_CORE = {"ARG0": 1, "ARG1": 2, "ARG2": 4}
_INVERSE_CORE = {f"{role}-of": bit for role, bit in _CORE.items()}
_FREE = [[ANSWERS.index(role) for role, bit in _CORE.items() if not filled & bit] for filled in range(8)]
_NO_NODE = -1

_NEIGHBOURS = 2  # candidates for a free role
_STEPS = 3  # how far away in the tree they may be
_ANTECEDENTS = 2  # nouns that are candidates for a pronoun
_PATH = 4  # the most dependencies in a path


class Question(NamedTuple):
    """For each of the `answers`: which of the `targets`, if any, has that relation to the node?"""

    node: int
    answers: Sequence[int]
    targets: Sequence[int]
    places: Sequence[Sequence[int]]  # of each target's features, in the table of weights
    is_reflexive: bool = False


def ask(tree: Parse) -> list[Question]:
    """Merges come first."""
    survey = _Survey(tree)
    return [*survey.merges(), *survey.links()] if survey.referents else []


def _placed(*features: str) -> list[int]:
    return [hash_text(feature) & _MASK for feature in features]


class _Survey:
    def __init__(self, tree: Parse) -> None:
        nodes, self.words, self.word_of = tree.graph.nodes, tree.words, tree.word_of
        self.labels = labels = [label if variable else "" for label, variable in nodes]
        self.parents = [_NO_NODE] * len(nodes)
        self.roles = [""] * len(nodes)
        self.children: list[list[int]] = [[] for _ in nodes]
        self.filled = [0] * len(nodes)  # a bit for each core role
        self.names: dict[int, int] = {}
        for source, role, target in tree.graph.edges:
            self.parents[target], self.roles[target] = source, role
            self.children[source].append(target)
            if role in _CORE:
                self.filled[source] |= _CORE[role]
            elif role in _INVERSE_CORE:
                self.filled[target] |= _INVERSE_CORE[role]
            elif role == "name" and labels[target] == "name":
                self.names[source] = target
        self.nodes = nodes
        self.predicates: list[int] = []
        self.referents: dict[int, str] = {}  # what may be mentioned again, with its kind
        for node, label in enumerate(labels):
            if label in PERSONAL_PRONOUNS:
                self.referents[node] = label
            elif label[-3:-2] == "-" and label[-2:].isdigit():
                self.predicates.append(node)
            elif label and label != "name" and self.roles[node] != "name":
                word = self.words[self.word_of[node]]
                if self.roles[node] in _ARGUMENTS or (word.upos in _NOUNS and self._is_described(node)):
                    self.referents[node] = "name" if node in self.names else word.xpos

    def _is_described(self, node: int) -> bool:
        """As by a relative clause."""
        return any(self.roles[child] in _INVERSE_CORE for child in self.children[node])

    # Merges: a pronoun or a name that is a node of its own, though it was mentioned before.

    def merges(self) -> Iterator[Question]:
        mentions = [node for node, kind in self.referents.items() if kind in PERSONAL_PRONOUNS]
        mentions += [node for node in self.names if node not in mentions]
        if len(mentions) < 2 and not (mentions and self.labels[mentions[0]] in _THIRD_PERSON):
            return
        first: dict[object, int] = {}
        # One that has more to it than its name stays, whatever its place.
        for is_bare, word, node in sorted([(self._is_bare(n), self.word_of[n], n) for n in mentions]):
            label = self.labels[node]
            same = first.setdefault(self._name(node) if node in self.names else label, node)
            if is_bare:
                targets = [same] if same != node else self._nouns_before(word) * (label in _THIRD_PERSON)
                if targets:
                    places = [self._merge_features(node, *each) for each in enumerate(targets)]
                    yield Question(node, (MERGE,), targets, places)

    def _is_bare(self, node: int) -> bool:
        """Whether it can go without loss: it has no more than a name, of one or more constants."""
        children, role, name = self.children[node], self.roles[node], self.names.get(node)
        if name is not None and {self.labels[part] for part in self.children[name]} != {""}:
            return False
        is_argument = node != 0 and not (role.startswith("ARG") and role.endswith("-of"))
        return is_argument and len(children) == (name is not None)

    def _name(self, node: int) -> tuple[str, ...]:
        return tuple(self.nodes[part].label for part in self.children[self.names[node]])

    def _nouns_before(self, word: int) -> list[int]:
        """Subjects first, and then the nearest."""
        words, word_of = self.words, self.word_of
        nouns = [
            (words[at].deprel not in _SUBJECTS, -at, node)
            for node, kind in self.referents.items()
            if (at := word_of[node]) < word and kind not in PERSONAL_PRONOUNS and words[at].upos in _NOUNS
        ]
        return [node for _, _, node in sorted(nouns)[:_ANTECEDENTS]]

    def _merge_features(self, node: int, rank: int, target: int) -> list[int]:
        word, other = self.words[self.word_of[node]], self.words[self.word_of[target]]
        label = "name" if node in self.names else self.labels[node]
        kind = self.referents.get(target, "name")
        are_siblings = self.parents[node] == self.parents[target]
        if kind == label:
            form = (
                word.text.lower() if label in PERSONAL_PRONOUNS else self.labels[node] == self.labels[target]
            )
            return _placed("m", "m same", f"ma {label}", f"mb {are_siblings} {form}", f"mc {are_siblings}")
        return _placed(
            "m other",
            f"md {label} {kind}",
            f"me {label} {self.labels[target]}",
            f"mf {word.deprel} {other.deprel} {rank}",
            f"mg {word.text.lower()}",
            f"mh {are_siblings}",
            f"mi {self._dependency_path(self.word_of[node], self.word_of[target])}",
        )

    # Links: a free role of a predicate, or the place of a pronoun that the transitions dropped.

    def links(self) -> Iterator[Question]:
        words, word_of = self.words, self.word_of
        subjects: dict[int, str] = {}  # these three are by the word that they depend on
        markers: dict[int, str] = {}
        dropped: dict[int, list[int]] = {}
        sharing: set[int] = set()  # the words of coordinations and relative clauses
        for index, word in enumerate(words):
            deprel = word.deprel
            if deprel in _SUBJECTS:
                subjects[word.head] = deprel
            elif deprel in ("mark", "case", "aux:pass"):
                markers[word.head] = word.lemma
            elif deprel in ("conj", "acl:relcl"):
                sharing.update((index, word.head))
            if word.upos == "PRON" and word.text.lower() in _PERSON_OF and index not in word_of:
                dropped.setdefault(word.head, []).append(index)

        for node in self.predicates:
            at, filled = word_of[node], self.filled[node]
            pronouns = dropped.get(at, ())
            if filled and at in subjects and not pronouns and at not in sharing:
                continue  # a whole clause
            if answers := _FREE[filled if pronouns else filled | _CORE["ARG2"]]:
                clause = f"{subjects.get(at)} {words[at].xpos}", markers.get(at, "")
                yield from self._link(node, answers, self._neighbours(node), pronouns, *clause)
        for at, pronouns in dropped.items():
            if at not in word_of or (node := word_of.index(at)) in self.predicates or not self.labels[node]:
                continue
            if owners := [each for each in pronouns if words[each].deprel == "nmod:poss"]:
                yield from self._link(node, (_POSS, _PART_OF), {}, owners, "noun", "")
            if described := [each for each in pronouns if words[each].deprel == "nsubj"]:
                yield from self._link(node, (_DOMAIN,), {}, described, words[at].xpos, "")

    def _neighbours(self, start: int) -> dict[int, tuple[str, str]]:
        """The nearest referents, each with the roles that lead to it, and the concept that it hangs from."""
        found: dict[int, tuple[str, str]] = {}
        labels, roles, referents = self.labels, self.roles, self.referents
        waiting = [(start, _NO_NODE, "", 0)]
        for node, before, path, steps in waiting:
            if steps > 1 and node in referents:
                found[node] = path, labels[before]
                if len(found) == _NEIGHBOURS:
                    break
            if steps < _STEPS:
                for child in self.children[node]:
                    if child != before and labels[child]:
                        waiting.append((child, node, f"{path}>{roles[child]}", steps + 1))
                if node and self.parents[node] != before:
                    waiting.append((self.parents[node], node, f"{path}<{roles[node]}", steps + 1))
        return found

    def _antecedents(self, pronouns: Sequence[int]) -> dict[int, tuple[str, str]]:
        """Each with the dependency of its pronoun, and how the two agree."""
        found: dict[int, tuple[str, str]] = {}
        for at in pronouns:
            word = self.words[at]
            concept = _PERSON_OF[word.text.lower()]
            if same := [node for node, kind in self.referents.items() if kind == concept]:
                found[same[0]] = word.deprel, "same"
            elif concept in _THIRD_PERSON:
                for rank, node in enumerate(self._nouns_before(at)):
                    found.setdefault(node, (word.deprel, f"{concept} {self.referents[node]} {rank}"))
        return found

    def _link(
        self,
        node: int,
        answers: Sequence[int],
        neighbours: dict[int, tuple[str, str]],
        pronouns: Sequence[int],
        clause: str,
        marker: str,
    ) -> Iterator[Question]:
        antecedents = self._antecedents(pronouns) if pronouns else {}
        targets = [target for target in neighbours | antecedents if target != node]
        if not targets:
            return
        label, filled, at = self.labels[node], self.filled[node], self.word_of[node]
        shared = _placed(
            f"a {label}", f"b {filled} {clause}", f"c {self.words[at].deprel} {marker}", f"d {label} {filled}"
        )
        places = []
        for rank, target in enumerate(targets):
            path, governor = neighbours.get(target, ("", ""))
            dependencies = self._dependency_path(at, self.word_of[target])
            kind = self.referents[target]
            own = _placed(
                f"e {path} {filled}",
                f"f {path} {governor}",
                f"g {dependencies}",
                f"h {dependencies} {clause} {filled}",
                f"i {kind} {self.roles[target]}",
                f"j {self.labels[target]}",
                f"k {rank} {self.word_of[target] < at} {bool(pronouns)} {clause[:4]}",
            )
            if target in antecedents:
                deprel, agreement = antecedents[target]
                own += _placed(f"l {agreement}", f"n {deprel}", f"o {deprel} {filled}", f"p {deprel} {label}")
            places.append(shared + own)
        is_reflexive = bool(pronouns) and any("sel" in self.words[each].text.lower() for each in pronouns)
        yield Question(node, answers, targets, places, is_reflexive)

    def _dependency_path(self, start: int, end: int) -> str:
        words = self.words
        ups: dict[int, str] = {}
        path = ""
        while start != ROOT and len(ups) < _PATH:
            ups[start] = path
            path += words[start].deprel + "<"
            start = words[start].head
        path = ""
        for _ in range(_PATH):
            if end in ups:
                return ups[end] + path
            if end == ROOT:
                break
            path = f">{words[end].deprel}{path}"
            end = words[end].head
        return "far"
