"""The one place where parsers are registered, under the names that a job's `parser` key takes."""

from amrbatch.job.recipe import Recipe

PARSERS: dict[str, Recipe] = {}
DEFAULT_PARSER = "transition"
