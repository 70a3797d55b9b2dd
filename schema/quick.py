"""A dataclass for records of which an act has thousands.

`frozen=True` makes creating one three times as slow. These are frozen for the type checker alone,
which refuses any assignment to them in the source.
"""

from dataclasses import dataclass
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True)
def quick_record(cls: type[T]) -> type[T]:
    return dataclass(unsafe_hash=True)(cls)
