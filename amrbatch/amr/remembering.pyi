from collections.abc import Callable
from typing import TypeVar, TypeVarTuple

_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")

def remembered(
    size: int,
) -> Callable[[Callable[[*_Arguments], _Result]], Callable[[*_Arguments], _Result]]: ...
