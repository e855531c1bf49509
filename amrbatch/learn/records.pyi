from collections.abc import Mapping
from typing import Any

def count_instances(record: Mapping[str, Any]) -> int: ...
