"""Environments on the server, as arrays. The three kinds of environment each dress these in their own interface."""

import struct
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import spaces
from .connection import Connection
from .errors import InputError
from .info import InfoLayout
from .names import camel_keys, snake_keys
from .options import Config, with_problem_path
from .translator import Translator

FLAGS = 4
TIMEOUT = 60.0
PLAIN_NUMBERS = {int, float, np.int64, np.float64}
#: A whole message: no head, and a body of one number.
ONE_ACTION = struct.Struct("<IId")


class Step(NamedTuple):
    rows: NDArray[Any]
    #: The rewards, then the numbers that InfoLayout reads.
    numbers: NDArray[np.float64]
    #: One row each: terminated, truncated, whether the period is warm-up, whether one was played at all.
    flags: NDArray[np.bool_]
    #: The last observations of episodes that this step both ended and replaced. Empty if there are none.
    final_rows: NDArray[Any]


class Lanes:
    def __init__(self, config: Config | None, options: Mapping[str, Any], size: int, autoreset_mode: str) -> None:
        request = with_problem_path({"config": config, **options})
        if request.pop("render_mode", None) is not None:
            # Stable-Baselines3 tries a mode, and takes a TypeError to mean that there is none.
            raise TypeError("This environment has no render_mode. Leave it out.")
        self.connection = Connection(request.pop("timeout", TIMEOUT))
        try:
            own = {"num_envs": size, "autoreset_mode": autoreset_mode, "details": True}
            head, _ = self.connection.call("open", request | own)
        except BaseException:
            self.connection.close()
            raise
        self.request = camel_keys(
            {key: value for key, value in request.items() if value is not None and key != "purpose"}
        )
        self.size = int(size)
        self.config = snake_keys(head["config"])
        self.translator = Translator(head["view"])
        self.info = InfoLayout(head["columns"], self.size, head["view"]["bareAction"])
        self.observation_space = spaces.observation_space(self.translator)
        self.action_space = spaces.action_space(self.translator)
        self._flags_at = 8 * self.info.end
        self._rows_at: int = head["rowsAt"]
        self._seeded = False
        self._unpack = struct.Struct(f"<{self.info.end}d{FLAGS}?").unpack_from

    def reset(
        self, seed: int | str | None, options: Mapping[str, Any] | None, random: np.random.Generator
    ) -> tuple[NDArray[Any], int, int]:
        """Returns the rows, the seed and the first lane's episode number."""
        if options and "seed" in options:
            raise InputError("The seed is an argument of reset(), not one of its options.")
        # Gymnasium's users count on unseeded environments to differ. In TypeScript they would all have seed 0.
        if seed is None and not self._seeded:
            seed = int(random.integers(2**53))
        head, body = self.connection.call("reset", {**(options or {}), "seed": seed})
        self._seeded = True
        return self.translator.rows(body), head["seed"], head["episode"]

    def step_one(self, action: Any) -> tuple[NDArray[Any], tuple[Any, ...]]:
        """For a size of 1, where NumPy costs more than it saves. Returns the row, and the numbers and flags."""
        if type(action) in PLAIN_NUMBERS and self.translator.sent_width == 1 and -1e18 < action < 1e18:
            _, body = self.connection.exchange(ONE_ACTION.pack(0, 8, action))
        else:
            _, body = self.connection.act(self.translator.actions(action, 1))
        return np.frombuffer(body.data, self.translator.dtype, offset=self._rows_at), self._unpack(body.data)

    def step(self, actions: Any) -> Step:
        size, flags_at = self.size, self._flags_at
        _, body = self.connection.act(self.translator.actions(actions, size))
        rows = self.translator.rows(body[self._rows_at :])
        numbers = body[:flags_at].view(np.float64)
        flags = body[flags_at : flags_at + FLAGS * size].view(np.bool_).reshape(FLAGS, size)
        return Step(rows[:size], numbers, flags, rows[size:])
