import gymnasium
import numpy as np
import pytest
from gymnasium import wrappers

from inventory_gym import InputError, InventoryEnv, InventoryVectorEnv, evaluate

CONFIG = {"demand": {"mean": 20, "sd": 10}, "leadTime": 1, "periods": 8, "warmUp": 0}
FORMS = {"observation": "features", "action": "continuous", "purpose": "test"}


def network(seen):
    return (0.5 + 0.4 * np.tanh(seen[..., :1] - seen[..., 5:6])).astype(np.float32)


def costs(env, batched=True):
    result = evaluate(network, trained_on=env, against=[], episodes=3, episode_costs=True, batched=batched)
    return result["network"].episode_costs


def played(env, **options):
    seen, _ = env.reset(seed=0, options=options)
    total = 0
    for _ in range(8):
        seen, reward, *_ = env.step(network(seen))
        total -= reward / 8
    return total


@pytest.mark.parametrize("batched", [False, True])
def test_wrappers_of_observations_and_actions_are_applied_and_learn_nothing(batched):
    inner = InventoryEnv(CONFIG, **FORMS)
    normal = wrappers.NormalizeObservation(wrappers.TransformObservation(inner, np.square, None))
    with wrappers.RecordEpisodeStatistics(wrappers.RescaleAction(normal, np.float32(0), np.float32(1))) as env:
        played(env)
        count = normal.obs_rms.count
        evaluated = costs(env, batched)
        assert (normal.obs_rms.count, normal.update_running_mean) == (count, True)
        normal.update_running_mean = False
        assert evaluated == pytest.approx([played(env, episode=episode) for episode in range(3)])


def test_vector_wrappers_are_applied_whatever_their_width():
    normal = wrappers.vector.NormalizeObservation(InventoryVectorEnv(CONFIG, num_envs=2, **FORMS))
    env = wrappers.vector.RescaleAction(normal, np.float32(0), np.float32(1))
    played(env)
    evaluated = costs(env)
    normal.update_running_mean = False
    assert evaluated == pytest.approx([*played(env), played(env, episode=2)[0]])
    env.close()


def test_vec_normalize_is_applied():
    vec_env = pytest.importorskip("stable_baselines3.common.vec_env")
    from inventory_gym.sb3 import InventoryVecEnv

    env = vec_env.VecNormalize(vec_env.VecMonitor(InventoryVecEnv(CONFIG, num_envs=3, **FORMS)), norm_reward=False)
    for env.training in (True, False):
        env.seed("0")
        seen, total = env.reset(), 0
        for _ in range(8):
            seen, rewards, *_ = env.step(network(seen))
            total -= rewards / 8
    assert costs(env) == pytest.approx(total)
    with pytest.raises(InputError, match="VecFrameStack"):
        costs(vec_env.VecFrameStack(env, 2))
    env.close()


class Smoothed(gymnasium.ObservationWrapper):
    mean = 0

    def observation(self, observation):
        self.mean = (self.mean + observation) / 2
        return self.mean


@pytest.mark.parametrize("wrap", [Smoothed, lambda env: wrappers.FrameStackObservation(env, 2)])
def test_a_wrapper_with_a_memory_is_refused(wrap):
    with wrap(InventoryEnv(CONFIG, **FORMS)) as env, pytest.raises(InputError, match=type(env).__name__):
        costs(env)
