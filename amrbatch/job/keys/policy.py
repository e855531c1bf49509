"""The keys of a job that trains one policy by imitation."""

from typing import Annotated

from pydantic import Field

from amrbatch.job.keys.job import JobPath
from amrbatch.learn.settings import Imitation


class PolicyKeys(Imitation):
    start_from: JobPath | None = None
    keep: Annotated[int, Field(ge=1)] | None = None  # weights in the model
