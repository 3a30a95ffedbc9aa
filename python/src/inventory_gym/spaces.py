from copy import deepcopy
from typing import Any

import numpy as np
from gymnasium import Space, spaces
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from .translator import Translator

LARGEST_ORDER = 10**15


class Orders(spaces.Discrete):  # type: ignore[type-arg, unused-ignore]
    """Every quantity up to `most`. As in TypeScript, a sample is at most `typical` above the least: 1e15 is no use."""

    def __init__(self, most: int, typical: int, least: int = 0) -> None:
        super().__init__(most - least + 1, start=least)
        self.typical = min(most - least, typical)

    def sample(self, mask: Any = None, probability: Any = None) -> Any:
        if mask is None and probability is None:
            return self.start + self.np_random.integers(self.typical + 1)
        return super().sample(mask, probability)


class Quantities(spaces.MultiDiscrete):  # type: ignore[type-arg, unused-ignore]
    """The same for an array of quantities."""

    def __init__(self, most: Any, typical: int, least: Any, seed: np.random.Generator | None = None) -> None:
        super().__init__(np.asarray(most) - least + 1, seed=seed, start=np.asarray(least))
        self.typical = typical

    def sample(self, mask: Any = None, probability: Any = None) -> NDArray[Any]:
        if mask is None and probability is None:
            ends = np.minimum(self.nvec, self.typical + 1)
            drawn: NDArray[Any] = self.start + self.np_random.integers(ends)
            return drawn
        return super().sample(mask, probability)


def _batch(space: Orders | Quantities, n: int = 1) -> Quantities:
    counts = space.n if isinstance(space, Orders) else space.nvec
    least = np.full((n, *(space.shape or ())), space.start)
    return Quantities(least + counts - 1, space.typical, least, deepcopy(space.np_random))


batch_space.register(Orders, _batch)
batch_space.register(Quantities, _batch)


def action_space(translator: Translator) -> Space[Any]:
    if translator.action == "menu":
        return spaces.Discrete(translator.choices)
    if translator.action == "continuous":
        return spaces.Box(-1, 1, (translator.sent_width,), np.float32)
    if translator.sent_width == 1:
        return Orders(translator.most[0], translator.typical, translator.least[0])
    return Quantities(translator.most, translator.typical, translator.least)


def observation_space(translator: Translator) -> Space[Any]:
    if translator.observation == "features":
        return spaces.Box(-np.inf, np.inf, (translator.width,), np.float32)
    low = translator.shape(np.array([-np.inf if name in translator.signed else 0.0 for name in translator.names]))
    if translator.observation == "flat":
        return _at_least(low)
    return spaces.Dict([(name, _at_least(bound)) for name, bound in low.items()])


def _at_least(low: NDArray[np.float64]) -> spaces.Box:
    return spaces.Box(low, np.full_like(low, np.inf), dtype=np.float64)
