"""From the numbers of a step's reply to `info`, in the three forms that environments give it."""

from collections.abc import Mapping, Sequence
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .names import snake_case

#: Whole in every problem, so a single environment gives them as ints.
COUNTS = ("action", "demand")


class Entry(NamedTuple):
    #: The dict that it stands in, such as "cost_parts", or "" for `info` itself.
    group: str
    name: str
    #: The place of the first environment's first number, and how far on the next environment's is.
    first: int
    stride: int
    #: None unless it is a list.
    length: int | None


class InfoLayout:
    def __init__(self, columns: Sequence[Mapping[str, Any]], size: int, bare_action: bool) -> None:
        self._size = size
        self._entries: list[Entry] = []
        #: How many numbers a reply has, the rewards included.
        self.end = size
        for column in columns:
            group, parts = (snake_case(column["name"]), column["parts"]) if "parts" in column else ("", [column])
            stride, first = sum(part.get("length", 1) for part in parts), self.end
            for part in parts:
                entry = Entry(group, snake_case(part["name"]), first, stride, part.get("length"))
                if group == "action" and bare_action:
                    self._entries += [entry._replace(group=""), entry._replace(group="", name=group)]
                else:
                    self._entries.append(entry)
                first += part.get("length", 1)
            self.end += size * stride
        self._groups = list(dict.fromkeys(entry.group for entry in self._entries if entry.group))
        # Where the action is a bare order, stock is whole too.
        self._singles = [
            (group, name, first, length, (group or name) in COUNTS or (bare_action and not group))
            for group, name, first, _, length in self._entries
        ]

    def single(self, numbers: Sequence[float], warm_up: bool) -> dict[str, Any]:
        """For an environment on its own."""
        info: dict[str, Any] = {}
        for group, name, first, length, is_whole in self._singles:
            target = info.setdefault(group, {}) if group else info
            if length is not None:
                target[name] = [int(number) for number in numbers[first : first + length]]
            else:
                target[name] = int(numbers[first]) if is_whole else numbers[first]
        info["warm_up"] = warm_up
        return info

    def columns(self, numbers: NDArray[np.float64], warm_up: NDArray[np.bool_]) -> dict[str, Any]:
        """An array for each entry, with a row for each environment."""
        info: dict[str, Any] = {group: {} for group in self._groups}
        size = self._size
        for group, name, first, stride, length in self._entries:
            target = info[group] if group else info
            if length is None:
                target[name] = numbers[first : first + size * stride : stride]
            else:
                target[name] = numbers[first + stride * np.arange(size)[:, None] + np.arange(length)]
        info["warm_up"] = warm_up
        return info

    def each(self, numbers: NDArray[np.float64], warm_up: NDArray[np.bool_]) -> list[dict[str, Any]]:
        """A dict for each environment."""
        return _rows(self.columns(numbers, warm_up))


def _rows(columns: Mapping[str, Any]) -> list[dict[str, Any]]:
    lists = [_rows(column) if isinstance(column, dict) else column.tolist() for column in columns.values()]
    return list(map(dict, map(zip, repeat(tuple(columns)), zip(*lists, strict=True))))
