from typing import Any

import numpy as np
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray
from typing_extensions import Unpack

from .errors import InputError
from .lanes import Lanes
from .options import Config, EnvOptions
from .translator import Observation


class InventoryVectorEnv(VectorEnv[Observation, Any, NDArray[Any]]):
    """Many environments in one server. Environment i plays episodes i, i + num_envs, ... of one seed."""

    def __init__(
        self,
        config: Config | None = None,
        *,
        num_envs: int = 256,
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        **options: Unpack[EnvOptions],
    ) -> None:
        mode = autoreset_mode.value if isinstance(autoreset_mode, AutoresetMode) else autoreset_mode
        if mode not in ("NextStep", "SameStep"):
            raise InputError(f'`autoreset_mode` must be "NextStep" or "SameStep", not {mode!r}.')
        self._lanes = Lanes(config, options, num_envs, mode)
        #: The setting, with every default filled in.
        self.config = self._lanes.config
        self.metadata = {"autoreset_mode": AutoresetMode(mode)}
        self.num_envs = self._lanes.size
        self.single_observation_space = self._lanes.observation_space
        self.single_action_space = self._lanes.action_space
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)

    def reset(
        self, *, seed: int | str | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        if isinstance(seed, list | tuple):
            raise InputError("`seed` must be one number, not a list. Each environment plays its own episodes of it.")
        super().reset(seed=None if isinstance(seed, str) else seed)
        rows, number, first = self._lanes.reset(seed, options, self.np_random)
        if isinstance(seed, str):
            super().reset(seed=number)
        info = {"seed": np.full(self.num_envs, number), "episode_number": first + np.arange(self.num_envs)}
        return self._lanes.translator.shape(rows), _with_masks(info, np.ones(self.num_envs, np.bool_))

    def step(self, actions: Any) -> tuple[Observation, NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        rows, numbers, (terminated, truncated, warm_up, played), final_rows = self._lanes.step(actions)
        shape = self._lanes.translator.shape
        columns = self._lanes.info.columns(numbers, warm_up)
        info = _with_masks(columns, played)
        if len(final_rows):
            ended = terminated | truncated
            final = np.full(self.num_envs, None)
            for lane in np.flatnonzero(ended):
                final[lane] = shape(final_rows[lane])
            info |= _with_masks({"final_obs": final, "final_info": columns}, ended)
        return shape(rows), numbers[: self.num_envs], terminated, truncated, info

    def close_extras(self, **kwargs: Any) -> None:
        self._lanes.connection.close()


def _with_masks(columns: dict[str, Any], mask: NDArray[np.bool_]) -> dict[str, Any]:
    """Beside each entry of an info, Gymnasium wants one that says which environments have it."""
    masked = {}
    for name, entry in columns.items():
        masked[name] = _with_masks(entry, mask) if isinstance(entry, dict) else entry
        masked["_" + name] = mask
    return masked
