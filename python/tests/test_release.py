"""What release 0.1.0 (commit 3a0844e) promised in Python. The expected values were written by that release itself."""

import dataclasses
import json
import os
from pathlib import Path

import gymnasium
import numpy as np
import pytest

import inventory_gym

FIXTURES = Path(__file__).parents[2] / "test" / "fixtures" / "release"
RECORD = FIXTURES / "python.json"
CONFIG = {"demand": {"mean": 2, "sd": 2, "alpha": 0.1}, "lead_time": 1, "periods": 2, "warmUp": 1}


def plain(value):
    if dataclasses.is_dataclass(value):
        return plain(dataclasses.asdict(value))
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, dict):
        return {key: plain(part) for key, part in value.items()}
    return [plain(part) for part in value] if isinstance(value, list | tuple) else value


def assert_keeps(now, then, path):
    """New keys are allowed, and nothing else."""
    if isinstance(then, dict):
        for key, part in then.items():
            assert key in now, f"{path} has lost {key}"
            assert_keeps(now[key], part, f"{path}.{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), path
        for index, part in enumerate(then):
            assert_keeps(now[index], part, f"{path}.{index}")
    else:
        assert now == (pytest.approx(then, rel=1e-9) if isinstance(then, float) else then), path


def assert_as_released(name, value):
    """INVENTORY_GYM_RECORD is for use with the release's own client and server only."""
    released = json.loads(RECORD.read_text()) if RECORD.exists() else {}
    if "INVENTORY_GYM_RECORD" in os.environ:
        released[name] = plain(value)
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(part)}" for key, part in released.items())
        RECORD.write_text(f"{{\n{lines}\n}}\n")
    assert_keeps(plain(value), released[name], name)


def test_the_released_names_are_still_exported():
    names = {
        "Evaluation",
        "InputError",
        "InventoryEnv",
        "InventoryVectorEnv",
        "PolicyResult",
        "ServerError",
        "evaluate",
    }
    assert names <= set(inventory_gym.__all__)
    assert all(callable(getattr(inventory_gym, name)) for name in names)
    assert issubclass(inventory_gym.InputError, ValueError)
    assert issubclass(inventory_gym.ServerError, RuntimeError)


@pytest.mark.parametrize(
    ("name", "options", "action"),
    [
        ("Inventory", {"config": CONFIG, "timeout": 60, "render_mode": None}, 3),
        ("Inventory", {"config": CONFIG, "observation": "flat", "replay": [4, 0, 9]}, 3),
        ("Inventory", {"preset": "zipkin-poisson-p4-l1", "purpose": "test"}, 5),
        ("InventoryDiscrete", {"config": CONFIG, "choices": 7, "ranges": {"lead_time": [0, 2]}}, 5),
        ("InventoryContinuous", {"population": json.loads((FIXTURES / "fit.json").read_text())}, np.float32([0.25])),
    ],
)
def test_an_environment_plays_as_released(name, options, action):
    with gymnasium.make(f"InventoryGym/{name}-v0", **options) as env:
        played = [env.reset(seed=5, options={"episode": 1}), *(env.step(action) for _ in range(3)), env.reset()]
        spaces = [repr(env.observation_space), repr(env.action_space)]
        assert_as_released(f"{name} {' '.join(options)}", [played, spaces, env.unwrapped.config])


@pytest.mark.parametrize("mode", ["NextStep", "SameStep"])
def test_a_vector_environment_plays_as_released(mode):
    envs = gymnasium.make_vec("InventoryGym/Inventory-v0", 2, config=CONFIG, autoreset_mode=mode)
    played = [plain(envs.reset(seed=5)), *(plain(envs.step(np.array([3, 1]))) for _ in range(4))]
    envs.close()
    assert_as_released(mode, [played, envs.num_envs, repr(envs.single_action_space), envs.config["lead_time"]])


def test_evaluate_gives_the_released_results():
    def mine(seen):
        return max(0, round(3 * seen["forecast"]) - seen["inventory_position"])

    result = inventory_gym.evaluate(mine, CONFIG, episodes=5, seed=2, episode_costs=True)
    assert_as_released("evaluate", [list(result), dict(result), result.document["config"]])
    assert isinstance(result, inventory_gym.Evaluation)
    assert isinstance(result["mine"], inventory_gym.PolicyResult)
    assert "mine" in str(result)


def test_evaluate_takes_the_form_of_an_environment_and_a_stored_agent():
    env = inventory_gym.InventoryEnv({**CONFIG, "lead_time": 2}, observation="features", action="menu")
    env.close()
    result = inventory_gym.evaluate(
        {"twelve": lambda seen: np.full(len(seen), 12)},
        trained_on=env,
        batched=True,
        against=["s1b", FIXTURES / "half-finished" / "ppo" / "agent.json"],
        baseline="s1b",
        episodes=5,
    )
    assert_as_released("trained_on", {name: [one.cost, one.vs_baseline] for name, one in result.items()})


def test_bad_input_is_an_input_error():
    with pytest.raises(inventory_gym.InputError):
        inventory_gym.InventoryEnv({"lead_time": -1})


def test_the_stable_baselines_environment_plays_as_the_vector_environment():
    pytest.importorskip("stable_baselines3")
    from inventory_gym.sb3 import InventoryVecEnv

    envs = InventoryVecEnv(CONFIG, num_envs=2, observation="features", action="menu")
    same = inventory_gym.InventoryVectorEnv(CONFIG, num_envs=2, observation="features", action="menu")
    envs.seed(5)
    assert plain(envs.reset()) == plain(same.reset(seed=5)[0])
    observations, rewards, _, infos = envs.step(np.array([3, 9]))
    assert plain([observations, rewards]) == plain(same.step(np.array([3, 9]))[:2])
    assert {"order", "demand", "met_from_stock", "shortage", "warm_up"} <= set(infos[0])
    envs.close()
    same.close()
