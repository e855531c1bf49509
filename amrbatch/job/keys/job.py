"""The keys that every job has. Each parser adds its own."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator

from amrbatch.data.catalogue import SPLITS
from amrbatch.learn.learner import BYTES_PER_WEIGHT
from amrbatch.learn.settings import LearnerSettings, OnlineSettings, Settings
from amrbatch.learn.weights import table_size
from amrbatch.worker.memory import read_size

_VARIABLE = re.compile(r"\$\{?([A-Za-z_]\w*)")
_CHECKPOINT_BYTES_PER_WEIGHT = 24  # while a table in which every weight is used is being saved or loaded
_ADDRESS = re.compile(r"(?:tcp|tls)://(?:[\w.-]+|\[[\da-fA-F:]+\]):(\d{1,5})")
_LAST_PORT = 65535


class Written(str):
    """A string from a job file, which knows the folder that it is relative to if it is a path."""

    folder: Path


def resolve_path(value: Any) -> Any:
    if not isinstance(value, str | Path):
        return value
    folder = value.folder if isinstance(value, Written) else Path.cwd()
    expanded = os.path.expandvars(value)
    path = (folder / Path(expanded).expanduser()).resolve()
    if (unset := _VARIABLE.search(expanded)) and not path.exists():
        raise ValueError(f"the environment variable {unset[1]} is not set; set it")
    return path


JobPath = Annotated[Path, BeforeValidator(resolve_path)]


def split_paths(keys: Settings) -> dict[str, Path]:
    """Those of the keys `train`, `dev` and `test` that are set."""
    return {split: path for split in SPLITS if (path := getattr(keys, split))}


def _size(value: Any) -> Any:
    return read_size(value) if isinstance(value, str) else value


OPERATIONAL = frozenset(
    {"name", "workers", "worker_timeout", "memory_limit", "cache_dir", "keep_instances", "reuse"}
    | {"executor", "scheduler", "slurm"}
)
"""Keys that never affect results. They stay out of stage hashes and models, and may change on resuming."""


class Job(Settings):
    former_values: ClassVar[dict[str, Any]] = {}
    """What runs did before a key existed, where that is not what its default does."""
    costly_stages: ClassVar[tuple[str, ...]] = ("collect.", "epoch.", "member.")
    """How the names of the stages begin that this job may not throw away, if another job made them."""

    name: Annotated[str, Field(pattern=r"^[^/\\]*[^/\\.][^/\\]*$")] = "job"
    parser: str
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 1

    workers: Annotated[int, Field(ge=1)] | None = None
    worker_timeout: Annotated[float, Field(gt=0)] = 600.0
    memory_limit: Annotated[int, BeforeValidator(_size), Field(gt=0)] | None = None
    cache_dir: JobPath | None = None
    keep_instances: Literal["all", "window"] = "all"
    reuse: bool = True
    executor: Literal["processes", "dask"] = "processes"
    scheduler: str | None = None  # the address of a Dask scheduler
    slurm: dict[str, Any] | None = None  # or the arguments of dask_jobqueue.SLURMCluster

    @field_validator("scheduler", "slurm")
    @classmethod
    def _needs_dask(cls, value: Any, info: ValidationInfo) -> Any:
        if value is not None and info.data.get("executor") == "processes":
            raise ValueError("this is only for Dask; add 'executor: dask', or set it to null")
        return value

    @field_validator("scheduler")
    @classmethod
    def _is_an_address(cls, address: str | None) -> str | None:
        if address is None:
            return None
        match = _ADDRESS.fullmatch(address)
        if not match or not 0 < int(match[1]) <= _LAST_PORT:
            raise ValueError(f"'{address}' is not an address; write it like tcp://host:8786")
        return address

    @field_validator("slurm")
    @classmethod
    def _can_start_a_cluster(cls, slurm: dict[str, Any] | None, info: ValidationInfo) -> Any:
        if slurm is None:
            return None
        if info.data.get("scheduler") is not None:
            raise ValueError("this starts a scheduler of its own; keep either 'slurm' or 'scheduler'")
        if "n_workers" in slurm:
            raise ValueError("leave out n_workers; the job's key 'workers' says how many to ask for")
        options = slurm.get("scheduler_options")
        options = options if isinstance(options, dict) else {}
        # With none of these, Dask would listen on every interface.
        if not (slurm.get("interface") or options.get("interface") or options.get("host")):
            raise ValueError(
                "say where workers reach this machine, with interface (such as ib0) or scheduler_options.host"
            )
        return slurm

    def model_bytes(self) -> int:
        """The most memory that the job's largest learner takes."""
        return max(map(learner_bytes, _learners(self)), default=0)

    def annotator_bytes(self) -> int:
        """What the annotator adds to the usual memory of each worker."""
        return 0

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


def _learners(settings: Settings) -> Iterator[LearnerSettings | OnlineSettings]:
    for _, value in settings:
        if isinstance(value, LearnerSettings | OnlineSettings):
            yield value
        elif isinstance(value, Settings):
            yield from _learners(value)


def learner_bytes(settings: LearnerSettings | OnlineSettings) -> int:
    return table_size(settings.hash_bits) * (BYTES_PER_WEIGHT + _CHECKPOINT_BYTES_PER_WEIGHT)
