"""What the wrappers round an environment do to observations and actions, so that `evaluate` can do the same.

Evaluation interleaves episodes, so only wrappers without a memory can be applied. Any other is refused.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

import gymnasium
import numpy as np
from gymnasium.utils.env_checker import data_equivalence
from gymnasium.vector import VectorWrapper

from .errors import InputError

#: One entry an episode: an array, or a dict or tuple of batches.
Batch = Any
Transform = Callable[[Batch], Batch]

LIBRARIES = ("gymnasium", "stable_baselines3")
#: Classes of those libraries whose ways of stepping and resetting leave observations and actions as they are.
NEUTRAL = {
    *("Wrapper", "VectorWrapper", "VecEnv", "VecEnvWrapper", "RewardWrapper", "VectorRewardWrapper", "NormalizeReward"),
    *("TimeLimit", "Autoreset", "OrderEnforcing", "PassiveEnvChecker", "VecCheckNan", "DictInfoToList"),
    *("RecordEpisodeStatistics", "Monitor", "VecMonitor", "NormalizeObservation"),
}
#: Those that leave the change to one method.
OBSERVING = {
    "ObservationWrapper": "observation",
    "VectorObservationWrapper": "observations",
    "VecNormalize": "normalize_obs",
}
ACTING = {"ActionWrapper": "action", "VectorActionWrapper": "actions"}


def take(batch: Batch, index: Any) -> Batch:
    if isinstance(batch, Mapping):
        return {name: take(part, index) for name, part in batch.items()}
    return tuple(take(part, index) for part in batch) if isinstance(batch, tuple) else np.asarray(batch)[index]


def _join(parts: list[Any], how: Callable[[list[Any]], Any]) -> Batch:
    if isinstance(parts[0], Mapping):
        return {name: _join([part[name] for part in parts], how) for name in parts[0]}
    if isinstance(parts[0], tuple):
        return tuple(_join(list(column), how) for column in zip(*parts, strict=True))
    return how(parts)


def _length(batch: Batch) -> int:
    if isinstance(batch, Mapping | tuple):
        return _length(next(iter(batch.values() if isinstance(batch, Mapping) else batch)))
    return len(batch)


def _refusal(layer: Any, why: str) -> InputError:
    return InputError(
        f"`trained_on` has the wrapper {type(layer).__name__}, which {why}, so evaluate cannot apply it. "
        "Give trained_on=env.unwrapped, and do in the policy what the wrappers do to observations and actions."
    )


def _stepping_classes(layer: Any) -> set[str]:
    """The library classes whose code runs when `layer` steps or resets."""
    methods = ("reset", "step", "step_async", "step_wait")
    owners = {next((kind for kind in type(layer).__mro__ if name in vars(kind)), None) for name in methods} - {None}
    names = {kind.__name__ if kind.__module__.split(".")[0] in LIBRARIES else "" for kind in owners if kind}
    if names - NEUTRAL - OBSERVING.keys() - ACTING.keys():
        raise _refusal(layer, "has its own step or reset")
    return names


@contextmanager
def _frozen(layer: Any) -> Iterator[None]:
    """Gymnasium's NormalizeObservation would learn from the test."""
    learning = getattr(layer, "update_running_mean", False)
    if learning:
        layer.update_running_mean = False
    try:
        yield
    finally:
        if learning:
            layer.update_running_mean = learning


def _on_batches(layer: Any, method: str) -> Transform:
    change = getattr(layer, method)

    def whole(batch: Batch) -> Batch:
        count = _length(batch)
        if isinstance(layer, gymnasium.Wrapper):
            return _join([deepcopy(change(take(batch, row))) for row in range(count)], np.stack)
        if not isinstance(layer, VectorWrapper):
            return change(batch)
        # A vector wrapper may count on its own number of environments.
        groups = [np.arange(first, first + layer.num_envs) % count for first in range(0, count, layer.num_envs)]
        return take(_join([deepcopy(change(take(batch, rows))) for rows in groups], np.concatenate), slice(count))

    first: tuple[Batch, Batch] | None = None

    def checked(batch: Batch) -> Batch:
        nonlocal first
        with _frozen(layer):
            result = whole(deepcopy(batch))
            first = first or deepcopy((take(batch, slice(1)), take(result, slice(1))))
            # The first input must give the same again, whatever has come in between.
            if not data_equivalence(whole(deepcopy(first[0])), first[1]):
                raise _refusal(layer, "has a memory or draws at random")
        return result

    return checked


class Wrappers:
    """The wrappers round `env`. It is false if none of them changes observations or actions."""

    def __init__(self, env: Any) -> None:
        self._action_space = getattr(env, "single_action_space", env.action_space)
        self._observing: list[Transform] = []
        self._acting: list[Transform] = []
        while env is not env.unwrapped:
            for name in _stepping_classes(env):
                if name in OBSERVING:
                    self._observing.insert(0, _on_batches(env, OBSERVING[name]))
                elif name in ACTING:
                    self._acting.append(_on_batches(env, ACTING[name]))
            env = env.venv if "venv" in vars(env) else env.env

    def __bool__(self) -> bool:
        return bool(self._observing or self._acting)

    def observations(self, batch: Batch) -> Batch:
        for change in self._observing:
            batch = change(batch)
        return batch

    def actions(self, given: Any, count: int, subject: str) -> Any:
        if not self._acting:
            return given
        shape = (count, *(self._action_space.shape or ()))
        try:
            actions = np.asarray(given).reshape(shape)
        except (TypeError, ValueError) as error:
            raise InputError(f"{subject} does not fit the action space {self._action_space}: {error}") from None
        for change in self._acting:
            actions = change(actions)
        return actions
