"""What is known of the words in names, beyond the few sentences in which names are labelled.

These are only features: the name tagger learns how far to trust them.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from amrbatch.text.sentence import ROOT, Sentence

_LISTS = {
    "given name": """
        aaron abdul adam ahmed alan albert alex alexander alice ali amanda amy ana andrea andrew andy angela
        ann anna anne anthony arthur barack barbara ben benjamin beth betty bill bob brad brenda brian bruce
        carl carlos carol caroline catherine charles charlie chris christine christopher claire craig dan
        daniel dave david debbie deborah dennis diana diane donald donna dorothy doug douglas ed edward elena
        elizabeth ellen emily emma eric eva fatima francis frank fred gary george gerald grace greg hannah
        hans harold harry hassan heather helen henry hillary ian isaac ivan jack jacob james jan jane janet
        jason jean jeff jeffrey jennifer jenny jeremy jerry jessica jill jim jimmy joan joe john jon jonathan
        jose joseph josh joshua juan judy julia julie justin karen karl kate katherine kathy keith kelly ken
        kenneth kevin kim larry laura lee leo linda lisa liz louis louise lucy luis luke marco margaret maria
        marie mark martha martin mary matt matthew melissa michael michelle mike mohammed muhammad nancy
        natalie neil nicholas nick nicole oliver olivia omar pam pat patricia patrick paul pedro peter phil
        philip pierre rachel ralph ray raymond rebecca richard rick rob robert robin roger ron ronald roy ruth
        ryan sally sam samuel sandra sara sarah scott sean sharon simon sophie stephanie stephen steve steven
        stuart sue susan ted terry thomas tim timothy tina todd tom tony victor vincent vladimir walter wayne
        wendy william yuki zoe
    """,
    "surname": """
        adams allen anderson baker bell bennett brown campbell carter chen clark clinton collins cooper darwin
        davis edwards einstein evans garcia gonzalez hall harris hernandez hughes jackson johnson jones
        kennedy khan lewis lincoln lopez martinez miller mitchell moore morgan morris murphy nelson newton
        nguyen obama parker patel phillips putin roberts robinson rodriguez rogers shakespeare singh smith
        stewart taylor thompson turner walker wang watson williams wilson wright zhang
    """,
    "place": """
        afghanistan africa alabama alaska algeria america amsterdam antarctica arabia argentina arizona
        arkansas asia athens atlanta atlantic australia austria baghdad baltimore bangkok bangladesh barcelona
        beijing belgium berlin bolivia boston brazil britain brooklyn brussels bulgaria cairo california
        cambodia cambridge canada caribbean carolina chicago chile china colombia colorado congo connecticut
        croatia cuba dakota dallas delaware delhi denmark denver detroit dubai dublin ecuador edinburgh egypt
        england ethiopia europe finland florida france geneva georgia germany ghana greece haiti hawaii
        holland hollywood houston hungary iceland idaho illinois india indiana indonesia iowa iran iraq
        ireland israel istanbul italy jamaica japan jerusalem jordan kansas kentucky kenya korea kuwait lagos
        lebanon libya lisbon london louisiana madrid maine malaysia mali manchester manhattan maryland
        massachusetts mediterranean melbourne mexico miami michigan milan minnesota mississippi missouri
        montana montreal morocco moscow mumbai munich nairobi nebraska nepal netherlands nevada nigeria norway
        ohio oklahoma ontario oregon oslo oxford pacific pakistan palestine panama paris pennsylvania peru
        philadelphia philippines poland portland portugal prague qatar quebec romania rome russia sahara
        scotland seattle seoul serbia shanghai siberia singapore somalia spain stockholm sudan sweden
        switzerland sydney syria taiwan tanzania tehran tennessee texas thailand tokyo toronto tunisia turkey
        u.k. u.s. u.s.a. uganda uk ukraine usa utah vancouver venezuela venice vermont vienna vietnam virginia
        wales warsaw washington wisconsin wyoming yemen zimbabwe
    """,
    "part of a place": """
        angeles ave avenue bay beach boulevard bridge canyon cape city coast county creek desert diego east el
        fort francisco gulf harbor hill hills hong island islands jersey kingdom kong lake las los mount
        mountain mountains new north ocean orleans park port republic river road san santa sea south square
        states street united valley vegas west york zealand
    """,
    "organisation": """
        adobe airbus amazon bbc boeing cia cnn congress disney ebay eu facebook fbi fifa ford google hamas
        harvard honda ibm ikea imf intel microsoft mit nasa nato netflix nike nokia opec oracle parliament
        pentagon reuters samsung senate siemens sony starbucks toyota twitter u.n. un unesco unicef walmart
        yahoo
    """,
    "part of an organisation": """
        academy administration agency airlines airways army associates association authority bank board bros.
        bureau cafe center centre church clinic club co. college commission committee company corp corp.
        corporation council court department federation foundation fund grill group hospital hotel inc inc.
        industries inn institute journal league llc ltd ltd. ministry motors museum nations news office
        organization party press restaurant school services society systems times union university
    """,
    "title": """
        aunt captain dr dr. general gov. governor judge king lady lord minister miss mr mr. mrs mrs. ms ms.
        pope president prince princess prof. professor queen rev. sen. senator sir uncle
    """,
    "time": """
        monday tuesday wednesday thursday friday saturday sunday january february march april may june july
        august september october november december christmas easter
    """,
}

_PLACE_MARKERS = frozenset({"in", "from", "near", "into", "across", "around"})
_LEAST_SHARE = 0.2


def listed_words() -> dict[str, str]:
    """The kind of each listed word.

    >>> listed_words()["oslo"]
    'place'
    """
    return {word: kind for kind, words in _LISTS.items() for word in words.split()}


def learn_habits(treebank: Iterable[Sentence]) -> dict[str, str]:
    """How each proper noun of a treebank tends to be used: people have flat names, and one is in a place."""
    uses: Counter[str] = Counter()
    habits: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence in treebank:
        for word, seen in _uses(sentence):
            uses[word] += 1
            habits[word].update(seen)
    return {
        word: " ".join(sorted(name for name, count in habits[word].items() if count >= _LEAST_SHARE * total))
        or "other"
        for word, total in sorted(uses.items())
    }


def _uses(sentence: Sentence) -> Iterator[tuple[str, set[str]]]:
    seen: list[set[str]] = [set() for _ in sentence.tokens]
    for index, token in enumerate(sentence.tokens):
        if token.head == ROOT:
            continue
        if token.deprel == "flat":
            seen[index].add("flat")
            seen[token.head].add("flat")
        elif token.deprel == "det":
            seen[token.head].add("determined")
        elif token.deprel == "case" and token.text.lower() in _PLACE_MARKERS:
            seen[token.head].add("located")
        elif token.deprel in ("compound", "nsubj"):
            seen[index].add(token.deprel)
    for token, habits in zip(sentence.tokens, seen, strict=True):
        if token.upos == "PROPN":
            yield token.text.lower(), habits
