"""The keys of a job that trains one policy by imitation."""

from amrbatch.job.keys.job import JobPath
from amrbatch.learn.settings import Count, Imitation


class PolicyKeys(Imitation):
    start_from: JobPath | None = None
    keep: Count | None = None  # weights in the model
