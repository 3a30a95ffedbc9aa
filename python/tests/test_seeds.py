import gymnasium

from inventory_gym import evaluate


def test_a_seed_in_text_is_the_number_that_it_is_in_typescript(typescript):
    number = typescript("return new gym.InventoryEnv().reset({ seed: 'trial A' }).info.seed;")
    with gymnasium.make("InventoryGym/Inventory-v0") as env:
        assert (env.reset(seed="trial A")[1]["seed"], env.np_random_seed) == (number, number)
    envs = gymnasium.make_vec("InventoryGym/Inventory-v0", 2)
    assert envs.reset(seed="trial A")[1]["seed"].tolist() == [number, number]
    envs.close()
    assert evaluate(lambda _: 1, against=[], episodes=2, seed="trial A").document["seed"] == number
