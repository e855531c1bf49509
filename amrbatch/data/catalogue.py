"""The named corpora: where their files come from, who made them, their splits and their flaws."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

SPLITS = ("train", "dev", "test")

_GITHUB = "https://raw.githubusercontent.com"
_AMR_WORLD = f"{_GITHUB}/flipz357/AMR-World/e088f76b928661a6028632dc7b0a4a0c419ba08a/data"
_AMR_BANK = f"{_AMR_WORLD}/reference_amrs"
_DICTIONARIES = f"{_AMR_WORLD}/dictionaries"
_EWT = f"{_GITHUB}/UniversalDependencies/UD_English-EWT/15d613d8447b3478787d4c278730a1e48a945efb"
_UNER = f"{_GITHUB}/UniversalNER/UNER_English-EWT/8ed072de2fd24022cc62458997fe96a8fe191ea4"
_WISER = f"{_GITHUB}/emorynlp/wiser/bea0996b2379a7208891dd67762258a516a7cea0/wiser-dialogue"
_QALD = f"{_GITHUB}/IBM/AMR-annotations/5f1f224f208ce0f2ed2c5487699cde5c5e2139ea/qald-9-amr"
_SCOUT = f"{_GITHUB}/USArmyResearchLab/ARL-SCOUT/fce9bb423379cc399d2631029f1ad843d85477e0"
_BAMBOO = f"{_GITHUB}/flipz357/bamboo-amr-benchmark/df6943cb2aececd4784611fd9bf34b277646bafe"
_MTOOL = f"{_GITHUB}/cfmrp/mtool/4cee3a2590d4ec7648408cede05adfaeccc0c698/data/sample"

_AMR_BANK_CREDIT = "the AMR Bank (ISI, LDC, SDL, Colorado)"


class Source(NamedTuple):
    """One file of a corpus."""

    name: str
    base_url: str | None = None  # None for a file that is in the package
    sha256: str = ""
    split: str | None = None  # where the whole file belongs to one
    cut_off_id: str | None = None  # of a last graph, in the middle of which the file ends
    published_as: str | None = None  # its name at `base_url`, where that is another

    @property
    def url(self) -> str:
        return f"{self.base_url}/{self.published_as or self.name}"


@dataclass(frozen=True)
class Definition:
    """A named corpus. It is split by file, by `split_of_number` or by `split_of_position`."""

    folder: str  # under $AMRBATCH_DATA and under the cache
    kind: Literal["AMR", "dependency trees", "semantic dependencies", "named entities", "word lists"]
    description: str
    credit: str
    terms: str
    sources: tuple[Source, ...]
    split_of_number: Callable[[int], str] | None = None  # given the number that ends a graph's id
    split_of_position: Callable[[int], str] | None = None  # given a graph's place in its file, from 1
    recipe: str = ""  # how to make the file of a corpus that has no address


def _starter_split(number: int) -> str:
    return {9: "dev", 0: "test"}.get(number % 10, "train")


def _little_prince_split(number: int) -> str:
    return "dev" if number <= 145 else "test" if number <= 288 else "train"


def _sdp_sample(name: str, sha256: str) -> Definition:
    return Definition(
        folder="sdp",
        kind="semantic dependencies",
        description=f"89 news sentences in {name.upper()}, for cross-validation",
        credit="the organisers of the SDP and MRP tasks",
        terms="a public sample",
        sources=(Source(f"{name}.sdp", f"{_MTOOL}/{name}", sha256, split="train", published_as="wsj.sdp"),),
    )


def _tenth_for_dev(position: int) -> str:
    return "dev" if position % 10 == 0 else "train"


def _silver(name: str, sha256: str) -> Source:
    """All of it is for training. "sts.src.dev.amr" is published as "sts/main/src.dev.amr"."""
    collection, _, published = name.partition(".")
    return Source(name, f"{_BAMBOO}/{collection}/main", sha256, split="train", published_as=published)


_SILVER = {
    "para.src.dev.amr": "f3517d66d4c787bf3ee7ffd81df5d6e2099fb4ecbcd9dd84d06093f355a83baf",
    "para.src.test.amr": "63e52edbb78100c4427ed35b6fb26d2670f1bf39ba01b8436e78ede9c6aa2999",
    "para.src.train.amr": "3ad6665ded5273c62418b1b2a6b4398a29df2b9d6a052697e3fda15274c942c8",
    "para.tgt.dev.amr": "c8dd6063ed47fa5816eceff2c9d68910b9c2b5e869bb9880404810ad069a532e",
    "para.tgt.test.amr": "1df6da2ff01c66faf0e7aeaf3fc9f8e40e45cd1501a6dfb32c862f442d51530d",
    "para.tgt.train.amr": "b77f410f2bba4de88779be9916e9ad739cd3adfd835367919b1fc48cb8aab8e6",
    "sts.src.dev.amr": "7d60385cfe82fc8836add874be78aeb12c7c036e73f686e362337a261fc66ae9",
    "sts.src.test.amr": "b339bf34943ee6a400785f13f536b4911de301319816e2e4107a61f5035cbdb2",
    "sts.src.train.amr": "f88e5e2710982360c113ed4952c3905efd53774d16cffc6c4f31828a636defae",
    "sts.tgt.dev.amr": "38c3d7020335707861c15af48d1befe48b361214ab9cd7d84de53b377f3e9746",
    "sts.tgt.test.amr": "e11f5f58348734e0bad1a7c1df50fa4833f77b5871c03ad6ad21addacf4dede7",
    "sts.tgt.train.amr": "6bc998f0fddd205b164fd91d217ae7e853dcdcbdcc355dbbddfe4fe92c46ec3e",
}

CORPORA: Mapping[str, Definition] = {
    "starter": Definition(
        folder="starter",
        kind="AMR",
        description="News, stories, questions and instructions, to show that training works",
        credit="written for amrbatch, model-labelled",
        terms="MIT",
        sources=(
            Source("news.amr"),
            Source("stories.amr"),
            Source("questions.amr"),
            Source("instructions.amr"),
        ),
        split_of_number=_starter_split,
    ),
    "little-prince": Definition(
        folder="little-prince",
        kind="AMR",
        description="The Little Prince, release 1.6: 1,562 graphs",
        credit=_AMR_BANK_CREDIT,
        terms="free download",
        sources=(
            Source(
                "amr-bank-struct-v1.6.txt",
                _AMR_BANK,
                "2d5d9f0f196200fac88f96bef44186409d44f3855638f2a56e930fecda3a10f3",
            ),
        ),
        split_of_number=_little_prince_split,
    ),
    "little-prince-3": Definition(
        folder="little-prince",
        kind="AMR",
        description="The Little Prince, release 3.0: 1,562 graphs",
        credit=_AMR_BANK_CREDIT,
        terms="free download",
        sources=(
            Source(
                "amr-bank-struct-v3.0.txt",
                _AMR_BANK,
                "e01d58ff8b5bf086056d14bcac47bca83de8f2cd3b8f47532864e6a64138fdc9",
            ),
        ),
        split_of_number=_little_prince_split,
    ),
    "bio": Definition(
        folder="bio",
        kind="AMR",
        description="Bio AMR 0.8: 838 training and 500 dev graphs",
        credit=_AMR_BANK_CREDIT,
        terms="free download",
        sources=(
            Source(
                "amr-release-training-bio.txt",
                _AMR_BANK,
                "a77d61dc9337ed2aa1182876d3b9c76e8923499441380845449ca95c8bd0b30d",
                split="train",
                cut_off_id="bel_pmid_1128_9146.5754",
            ),
            Source(
                "amr-release-dev-bio.txt",
                _AMR_BANK,
                "979139d60ce736ab03f4a18f1ffbff30bc8779dd98f5eb429eead22d309c8d72",
                split="dev",
            ),
            # Dev again, with ISI's alignments. It is in no split, or dev would be read twice.
            Source(
                "alignment-release-dev-bio.txt",
                _AMR_BANK,
                "85e5430b4e662d520dab0e47b6b4502dce7acabe2c0384e122d1cd25e05411f4",
            ),
        ),
    ),
    "wiser": Definition(
        folder="wiser",
        kind="AMR",
        description="Dialogue: 1,000 graphs",
        credit="Emory NLP",
        terms="Apache-2.0",
        sources=(
            Source(
                "amr_dialogue_corpus.penman",
                _WISER,
                "82ad7c6c98bee0ffc584e8adfd500b20a6585923c0a231acf1c003374d4fcfa9",
            ),
        ),
        split_of_position=_tenth_for_dev,
    ),
    "qald9": Definition(
        folder="qald9",
        kind="AMR",
        description="Questions from QALD-9: 408 graphs",
        credit="IBM",
        terms="Apache-2.0",
        sources=(
            Source(
                "qald-9-amr-train.txt",
                _QALD,
                "dcb39529b456e0b61d375ed2dd3e8ad3a17cee6306fc656bafb825251d9082a8",
            ),
        ),
        split_of_position=_tenth_for_dev,
    ),
    "scout": Definition(
        folder="scout",
        kind="AMR",
        description="Commands to a robot: 569 graphs, for training only",
        credit="the US Army Research Laboratory",
        terms="CC0",
        sources=(
            Source(
                "Standard-AMR-all.txt",
                f"{_SCOUT}/data/AMR/Standard-AMR",
                "921c76c249f92eae6953d4309ed57f24c801620ae66942a6dc27d6ce1717254c",
                split="train",
            ),
        ),
    ),
    "silver": Definition(
        folder="silver",
        kind="AMR",
        description="Captions, news and forums: 28,876 graphs, for training only",
        credit="a neural parser, not people (BAMBOO, Opitz et al. 2021)",
        terms="none stated, so research use only",
        sources=tuple(_silver(*file) for file in _SILVER.items()),
    ),
    "ewt": Definition(
        folder="ewt",
        kind="dependency trees",
        description="UD English Web Treebank: 16,622 sentences",
        credit="Universal Dependencies",
        terms="CC BY-SA 4.0",
        sources=(
            Source(
                "en_ewt-ud-train.conllu",
                _EWT,
                "3fb78e2b55482c8ee00caa653af436c88c9e5bc9a73ce26e4ae3ddc79d2b7e7b",
                split="train",
            ),
            Source(
                "en_ewt-ud-dev.conllu",
                _EWT,
                "531a54ff90d6ab12201c5a50c3e78e6ddac4de69abc4bce5d275d3cd29efe2b6",
                split="dev",
            ),
            Source(
                "en_ewt-ud-test.conllu",
                _EWT,
                "e266e515a0a7547657ed3d90d9ba46487d6bd251f27ad4269d4e8a427c8555cd",
                split="test",
            ),
        ),
    ),
    "uner": Definition(
        folder="uner",
        kind="named entities",
        description="Names in the dev and test sentences of ewt",
        credit="Universal NER",
        terms="CC BY-SA 4.0",
        sources=(
            Source(
                "en_ewt-ud-dev.iob2",
                _UNER,
                "0cafd881cf31d39897b6d588420fab8fbbe4423d271725c59921ac9dd49c0713",
                split="dev",
            ),
            Source(
                "en_ewt-ud-test.iob2",
                _UNER,
                "821ad826d5f503ac03b4edc3fbc2174f21fbb005ec25863caf2051c434616d6e",
                split="test",
            ),
        ),
    ),
    "propbank": Definition(
        folder="propbank",
        kind="semantic dependencies",
        description="Senses and roles over the sentences of ewt: 50,262 predicates",
        credit="PropBank",
        terms="CC BY-SA 4.0",
        sources=(Source("propbank-ewt.tar.xz", ""),),
        recipe="in propbank/propbank-release at 4abade0, 'tar cJf propbank-ewt.tar.xz data/google/ewt'",
    ),
    "propbank-frames": Definition(
        folder="propbank",
        kind="word lists",
        description="PropBank's rolesets, with their aliases",
        credit="PropBank",
        terms="CC BY-SA 4.0",
        sources=(Source("propbank-frames.tar.xz", ""),),
        recipe="in propbank/propbank-frames at c66e0cc, 'tar cJf propbank-frames.tar.xz frames'",
    ),
    "dm": _sdp_sample("dm", "5daf88b00e096b17091bcc896b884236317e4a31696d5f452720533b3d315f53"),
    "psd": _sdp_sample("psd", "250f14d9d6f7eda3e7b05d4ef6ce96aafebb974ff8d3a0bc707ad394f935c9e8"),
    "dictionaries": Definition(
        folder="dictionaries",
        kind="word lists",
        description="AMR frames, verbalisations and role lists",
        credit="Ulf Hermjakob, ISI",
        terms="none stated",
        sources=(
            # The public copy of this one is a web page, saved by mistake. It lists no roles.
            Source(
                "have-org-role-91-roles-v1.06.txt",
                _DICTIONARIES,
                "90ceec0af3a2ab92c2657745f2cbedd1f4414fd40c2bcf4e8c2662cc187a6b1a",
            ),
            Source(
                "have-rel-role-91-roles-v1.06.txt",
                _DICTIONARIES,
                "32f6938182e6fd9115bad258c660edb37a7e32b2d9f139a994cc8b1aec891400",
            ),
            Source(
                "morph-verbalization-v1.01.txt",
                _DICTIONARIES,
                "5c6c0489a11ee2bf4e002e97a223e6c8669151ebda2b5e6a937a8d91382bab29",
            ),
            Source(
                "propbank-amr-frames-arg-descr.txt",
                _DICTIONARIES,
                "7f447486e868d03a5b030ad0f1b8c6a4346a0c84013693602471f2d708f005dc",
            ),
            Source(
                "verbalization-list-v1.06.txt",
                _DICTIONARIES,
                "32d01441d57cac2a0d79617a47fc11cc60d534f016a08ce67bdf4d67eef9e274",
            ),
        ),
    ),
}
