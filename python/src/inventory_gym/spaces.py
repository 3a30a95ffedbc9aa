import math
from collections.abc import Mapping
from copy import deepcopy
from typing import Any

import numpy as np
from gymnasium import Space, spaces
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from .view import View

LARGEST_ORDER = 10**15


class Orders(spaces.Discrete):  # type: ignore[type-arg, unused-ignore]
    """Every order up to `most`. As in TypeScript, a sample is at most `typical`, since 1e15 is of no use to anyone."""

    def __init__(self, most: int, typical: int) -> None:
        super().__init__(most + 1)
        self.typical = min(most, typical)

    def sample(self, mask: Any = None, probability: Any = None) -> Any:
        if mask is None and probability is None:
            return self.np_random.integers(self.typical + 1)
        return super().sample(mask, probability)


class OrderBatches(spaces.MultiDiscrete):  # type: ignore[type-arg, unused-ignore]
    def __init__(self, orders: Orders, n: int) -> None:
        super().__init__(np.full(n, orders.n), seed=deepcopy(orders.np_random))
        self.typical = orders.typical

    def sample(self, mask: Any = None, probability: Any = None) -> NDArray[Any]:
        if mask is None and probability is None:
            return self.np_random.integers(self.typical + 1, size=self.shape)
        return super().sample(mask, probability)


batch_space.register(Orders, lambda orders, n=1: OrderBatches(orders, n))


def action_space(view: View, config: Mapping[str, Any]) -> Space[Any]:
    if view.action == "menu":
        return spaces.Discrete(view.choices)
    if view.action == "continuous":
        return spaces.Box(-1, 1, (1,), np.float32)
    typical = max(1, math.ceil(2 * config["demand"]["mean"] + config["demand"]["sd"]))
    return Orders(config["max_order"] or LARGEST_ORDER, typical)


def observation_space(view: View) -> Space[Any]:
    if view.observation == "features":
        return spaces.Box(-np.inf, np.inf, (view.width,), np.float32)
    low = view.shape(np.array([-np.inf if name == "inventory_position" else 0.0 for name in view.names]))
    if view.observation == "flat":
        return _at_least(low)
    return spaces.Dict([(name, _at_least(bound)) for name, bound in low.items()])


def _at_least(low: NDArray[np.float64]) -> spaces.Box:
    return spaces.Box(low, np.full_like(low, np.inf), dtype=np.float64)
