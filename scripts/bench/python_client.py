"""Steps a second through the Python client, which must be installed: python scripts/bench/python_client.py"""

import os
import time

import gymnasium
import numpy as np

import inventory_gym  # noqa: F401

NUM_ENVS = 1024
TARGET = 3e6
#: 100 episodes of the default setting, each with its step that only resets.
CALLS = 113 * 100


def cpu_seconds() -> float:
    """Of this process and of the servers that have stopped."""
    return sum(os.times()[:4])


def measure(name: str, action: float) -> None:
    cpu = cpu_seconds()
    envs = gymnasium.make_vec(f"InventoryGym/{name}-v0", NUM_ENVS)
    actions = np.full(envs.action_space.shape, action, envs.action_space.dtype)
    envs.reset(seed=0)
    steps, start = 0, time.perf_counter()
    for _ in range(CALLS):
        steps += np.count_nonzero(envs.step(actions)[4]["_demand"])
    rate = steps / (time.perf_counter() - start)
    envs.close()
    print(
        f"{name:<20} {rate / 1e6:5.1f} million steps a second (target {TARGET / 1e6:.0f}), "
        f"{steps / (cpu_seconds() - cpu) / 1e6:5.1f} million a CPU second of both processes, start included"
    )


if __name__ == "__main__":
    measure("Inventory", 1)
    measure("InventoryDiscrete", 12)
    measure("InventoryContinuous", 0)
