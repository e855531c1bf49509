"""The keys of a job that fits the LEAMR aligner."""

from typing import Annotated, ClassVar

from pydantic import Field

from amrbatch.amr.align.leamr.aligner import ITERATIONS
from amrbatch.job.keys.amr import AmrData


class AlignerJob(AmrData):
    needed_splits: ClassVar[tuple[str, ...]] = ("train",)

    iterations: Annotated[int, Field(ge=1)] = ITERATIONS  # of EM, for each layer
    embed_annotator: bool = True
