"""The keyword arguments that environments and `evaluate` share. The server checks them."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

from numpy.typing import ArrayLike

Config = Mapping[str, Any]


class Options(TypedDict, total=False):
    #: A named setting, which the config then changes.
    preset: str
    #: {"items": [...]}, as `fit --json` writes it. Each episode draws one item.
    population: Mapping[str, Any]
    #: Recorded demand, one series or several, in place of the built-in process.
    replay: ArrayLike
    #: A dict of the state, the same numbers in one array, or the scaled inputs of the built-in learners.
    observation: Literal["raw", "flat", "features"]
    #: An order quantity, an entry in a menu of scaled levels, or a scaled level from -1 to 1.
    action: Literal["order", "menu", "continuous"]
    #: Entries in the menu. Default 24.
    choices: int
    #: Whose demand is played. Default "training" in an environment and "test" in `evaluate`.
    purpose: Literal["training", "validation", "test"]
    #: Seconds of silence after which the server counts as wedged. None waits for ever.
    timeout: float | None


class EnvOptions(Options, total=False):
    #: (least, most) for any of mean, cv, alpha, lead_time and penalty_cost. Each episode draws them anew.
    ranges: Mapping[str, Sequence[float]]
    #: There is nothing to render, but tools pass None.
    render_mode: None
