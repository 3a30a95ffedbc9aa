from pathlib import Path

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from inventory_gym import InputError, evaluate

FILE = Path(__file__).parents[2] / "examples" / "demand.csv"
RAW = "InventoryGym/Inventory-v0"


def test_an_episode_is_a_window_of_the_fitted_periods():
    histories = [{"id": "a", "demand": np.arange(40), "lead_time": 2, "price": 3}]
    with gymnasium.make(RAW, histories=histories, fit_periods=24, window_periods=4) as env:
        observation, _ = env.reset(seed=1)
        steps = [env.step(0)]
        while not steps[-1][2]:
            steps.append(env.step(0))
    demand = [info["demand"] for *_, info in steps]
    assert demand == list(range(int(demand[0]), int(demand[0]) + len(demand)))
    assert demand[-1] < 24
    assert [info["warm_up"] for *_, info in steps[:3]] == [True, True, False]
    assert observation["penalty_cost"] == 27
    mean, periods = observation["past"][[3, 8]]
    assert (mean, periods) == pytest.approx(((demand[0] - 1) / 2, demand[0]))


def test_a_file_gives_an_environment_that_keeps_the_contract():
    with gymnasium.make("InventoryGym/InventoryContinuous-v0", histories=FILE, reading={"gaps": "zero"}) as env:
        check_env(env.unwrapped, skip_render_check=True)
        with pytest.raises(InputError, match="simulated demand, not `histories`"):
            evaluate(lambda _: 0, trained_on=env)
