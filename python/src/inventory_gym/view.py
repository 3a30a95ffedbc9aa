"""Between the server's rows of numbers and a user's observations and actions."""

import reprlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .names import snake_case

#: One array, or under observation="raw" a dict of them.
Observation = Any


class View:
    def __init__(self, description: Mapping[str, Any]) -> None:
        self.observation: str = description["observation"]
        self.action: str = description["action"]
        self.choices: int = description["choices"]
        self.width: int = description["width"]
        self.dtype = np.dtype(np.float32 if self.observation == "features" else np.float64)
        self.names = [snake_case(field) for field in description["fields"]]
        self._places: dict[str, int | slice] = {name: place for place, name in enumerate(self.names)}
        if "pipeline" in self._places:
            self._places["pipeline"] = slice(self.names.index("pipeline"), None)

    def rows(self, body: NDArray[np.uint8]) -> NDArray[Any]:
        return body.view(self.dtype).reshape(-1, self.width)

    def shape(self, rows: NDArray[Any]) -> Observation:
        """One row as an observation, or many as a batch."""
        if self.observation != "raw":
            return rows
        return {name: rows[..., place] for name, place in self._places.items()}


def to_actions(given: Any, count: int, subject: str = "The action") -> NDArray[np.float64]:
    """Checks that there are `count` numbers. Whether they are allowed is the server's to say."""
    try:
        actions = np.asarray(given)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError(f"{subject} cannot be read as numbers: {error}") from None
    if actions.dtype.kind not in "iuf":
        raise InputError(f"{subject} must be {'a number' if count == 1 else 'numbers'}, not {reprlib.repr(given)}.")
    if actions.size != count or (count > 1 and len(actions) != count):
        needed = "one number" if count == 1 else f"{count} numbers, one an environment"
        raise InputError(f"{subject} must be {needed}, but has the shape {actions.shape}.")
    return actions.astype(np.float64, copy=False).reshape(count)
