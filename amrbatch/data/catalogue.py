"""The named corpora: where their files come from, who made them, their splits and their flaws."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

_GITHUB = "https://raw.githubusercontent.com"
_AMR_WORLD = f"{_GITHUB}/flipz357/AMR-World/e088f76b928661a6028632dc7b0a4a0c419ba08a/data"
_AMR_BANK = f"{_AMR_WORLD}/reference_amrs"
_DICTIONARIES = f"{_AMR_WORLD}/dictionaries"
_EWT = f"{_GITHUB}/UniversalDependencies/UD_English-EWT/15d613d8447b3478787d4c278730a1e48a945efb"
_UNER = f"{_GITHUB}/UniversalNER/UNER_English-EWT/8ed072de2fd24022cc62458997fe96a8fe191ea4"

_AMR_BANK_CREDIT = "the AMR Bank (ISI, LDC, SDL, Colorado)"


class Source(NamedTuple):
    """One file of a corpus."""

    name: str
    base_url: str | None = None  # None for a file that is in the package
    sha256: str = ""
    split: str | None = None  # where the whole file belongs to one
    cut_off_id: str | None = None  # of a last graph, in the middle of which the file ends

    @property
    def url(self) -> str:
        return f"{self.base_url}/{self.name}"


@dataclass(frozen=True)
class Definition:
    """A named corpus. It is split either by file or by `split_of_number`."""

    folder: str  # under $AMRBATCH_DATA and under the cache
    kind: Literal["AMR", "dependency trees", "named entities", "word lists"]
    description: str
    credit: str
    terms: str
    sources: tuple[Source, ...]
    split_of_number: Callable[[int], str] | None = None  # given the number that ends a graph's id


def _starter_split(number: int) -> str:
    return {9: "dev", 0: "test"}.get(number % 10, "train")


def _little_prince_split(number: int) -> str:
    return "dev" if number <= 145 else "test" if number <= 288 else "train"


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
