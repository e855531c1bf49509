"""The keys that every job has. Each parser adds its own."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from amrbatch.learn.settings import Settings


class Written(str):
    """A string from a job file, which knows the folder that it is relative to if it is a path."""

    folder: Path


def resolve_path(value: Any) -> Any:
    if not isinstance(value, str | Path):
        return value
    folder = value.folder if isinstance(value, Written) else Path.cwd()
    return (folder / Path(value).expanduser()).resolve()


JobPath = Annotated[Path, BeforeValidator(resolve_path)]

OPERATIONAL = frozenset({"name", "workers", "worker_timeout"})
"""Keys that never affect results. They stay out of stage hashes and models, and may change on resuming."""


class Job(Settings):
    name: Annotated[str, Field(pattern=r"^[^/\\]*[^/\\.][^/\\]*$")] = "job"
    parser: str
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 1

    workers: Annotated[int, Field(ge=1)] | None = None
    worker_timeout: Annotated[float, Field(gt=0)] = 600.0

    def inputs(self) -> dict[str, list[Path]]:
        """The files that the job reads, by the key that names them. Their content counts, not their place."""
        return {}

    def settings(self) -> dict[str, Any]:
        """Everything besides the `inputs` that the model depends on."""
        return self.model_dump(mode="json", exclude={*OPERATIONAL, *self.input_keys()})

    @classmethod
    def input_keys(cls) -> frozenset[str]:
        """The keys whose only effect is on `inputs`."""
        return frozenset()
