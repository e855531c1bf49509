import struct
from collections.abc import Mapping
from typing import Any

HEAD: struct.Struct

def slot_of(action: int) -> int: ...
def count_instances(record: Mapping[str, Any]) -> int: ...

class Batch:
    def add(self, record: Mapping[str, Any], counters: bytearray) -> None: ...
