// What a user of the release could write. It is compiled, never run.
import * as gym from 'inventory-gym';
import * as train from 'inventory-gym/train';

/** Compiles only if every value is a `Type`. */
declare function is<Type>(...values: Type[]): void;

const input: gym.ConfigInput = { demand: { mean: 2, sd: 2 }, leadTime: 1, episodeEnd: 'truncate' };
const config: gym.Config = gym.resolveConfig(input);
const seen = { inventoryPosition: 1, onHand: 1, backorders: 0, pipeline: [0], periodsLeft: null, forecast: 2, mse: 4 };

class Mine implements gym.Policy {
  readonly name = 'mine';
  readonly freeReturns = false;
  constructor(private readonly config: gym.Config) {}
  act({ forecast, inventoryPosition }: gym.Observation): number {
    return Math.ceil(forecast * this.config.leadTime) - inventoryPosition;
  }
  actBatch(batch: gym.ObservationBatch, orders: Float64Array): void {
    orders[0] = batch.forecast[0] * batch.settings[0].leadTime;
  }
  forSetting(setting: gym.Config): gym.Policy {
    return new Mine(setting);
  }
}

const source: gym.DemandSource = {
  start:
    ({ episode, length, demand, random }) =>
    (forecast, mse) =>
      random.below(episode + length + demand.mean + forecast + mse),
};

class Coin extends gym.Space<boolean> {
  sample(): boolean {
    return this.random.uniform() < 0.5;
  }
  contains(value: unknown): value is boolean {
    return typeof value === 'boolean';
  }
}

class Walk implements gym.Env<Float32Array, number> {
  readonly observationSpace = new gym.Box(1, -1, 1);
  readonly actionSpace = new gym.Interval(-1, 1);
  reset({ seed = 0, episode = 0, purpose }: gym.ResetOptions = {}): gym.ResetResult<Float32Array> {
    // Arithmetic on the seed compiles only while an environment is handed a number.
    return { observation: Float32Array.of(new gym.RandomStream(seed + 1, purpose, episode).normal()), info: {} };
  }
  step(action: number): gym.StepResult<Float32Array> {
    return { observation: Float32Array.of(action), reward: 0, terminated: true, truncated: false, info: {} };
  }
}

class OrderOrNot extends gym.Wrapper<number, boolean, gym.Observation, number> {
  override actionSpace = new Coin();
  protected override observation(inner: gym.Observation): number {
    return inner.onHand;
  }
  protected override action(outer: boolean): number {
    return outer ? 5 : 0;
  }
  protected override reward(inner: number): number {
    return inner / 10;
  }
  override step(action: boolean): gym.StepResult<number, gym.StepInfo> {
    is<number>(this.env.step(0).info.demand);
    return super.step(action);
  }
}

class Logged extends gym.InventoryEnv {
  override reset(options?: gym.ResetOptions): {
    observation: gym.Observation;
    info: { seed: number; episode: number };
  } {
    return super.reset(options);
  }
}

const env = new gym.InventoryEnv(input, { source, purpose: 'test', ranges: { mean: [1, 2] } });
is<gym.Env<gym.Observation, number, gym.StepInfo>>(env, new Logged(), new gym.Wrapper(env));
is<gym.Observation>(env.reset().observation, env.observe(), env.step(1).observation, env.restoreState(env.saveState()));
is<number>(env.reset({ seed: 1 }).info.seed, env.reset().info.episode, env.lifts, env.actionSpace.n);
is<gym.Config>(env.config, env.settings.base, env.settings.of(0, 'test', 0), gym.preset('default'));
is<number>(env.settings.longestLeadTime, gym.presets[0].config.leadTime);
is<boolean>(env.settings.varies, env.observationSpace.contains(seen), new OrderOrNot(env).actionSpace.seed(1).sample());
is<string>(env.render(), new OrderOrNot(env).render());

const envs = new gym.VectorInventoryEnv(config, { size: 2, population: { items: [{ mean: 1, sd: 1, alpha: 0 }] } });
is<gym.ObservationBatch>(envs.reset({ seed: 1 }).observations, envs.restoreState(envs.saveState()));
is<gym.VectorStepResult>(envs.step([1, 2]), envs.step(new Float64Array(2)));
is<number>(envs.size, envs.lifts, envs.actionSpace.n, envs.observe(0).onHand, envs.observationSpace.sample().mse);
is<gym.Config>(envs.config, envs.settings.base);

const menu = new gym.DiscreteOrders(env, { choices: 9 });
const continuous = new gym.ContinuousOrders(new gym.FlatObservation(env));
const flat = new gym.FlatObservation(menu);
is<number>(menu.orderFor(1, seen), continuous.orderFor(0.5, seen), menu.actionSpace.n, menu.step(1).info.cost);
is<number>(continuous.actionSpace.low, continuous.actionSpace.high, continuous.actionSpace.sample());
is<number>(flat.observationSpace.size, flat.observationSpace.low, flat.observationSpace.high);
is<Float32Array>(flat.observation(seen), flat.reset().observation, new gym.Box(2).sample());
is<gym.Env<unknown, unknown, gym.StepInfo>>(flat.unwrapped, flat.env);
is<train.FlatEnv>(flat, continuous, new Walk());
is<gym.Space<number>>(new gym.Discrete(2), new gym.Interval(0, 1));
gym.checkEnv(env);
gym.checkEnv(() => new Walk(), { episodes: 1, maxSteps: 9 });

const random = new gym.RandomStream(1, 'training', 2, 'choices');
random.restart(1, 'test', 0, 'demand');
random.restoreState(random.saveState());
random.shuffle(new Int32Array(2));
const distribution: gym.DemandDistribution = gym.fitTwoMoments(2, 3);
is<number>(distribution.mean, distribution.variance, distribution.a, distribution.sample(random));
is<number>(distribution.pmf(1), distribution.cdf(1), distribution.quantile(0.5));
is<string>(distribution.family);
is<gym.DemandState>(gym.smooth({ forecast: 1, mse: 1 }, 2, 0.1), gym.smooth(seen, 2, 0.1, 0.2));
is<gym.DemandPeriod>(...gym.generateDemand(), ...gym.generateDemand({ mean: 1 }, { periods: 2, source }));
is<gym.DemandSource>(gym.replayDemand([1]), gym.replayDemand([[1], new Float64Array(1)]), gym.arimaDemand());
is<number>(gym.arimaDemand().start({ episode: 0, length: 1, demand: config.demand, random })(1, 1));
is<boolean>(gym.isFeasible(1, 1));
const infeasible = new gym.InfeasibleDemandError(1, 1);
is<number>(infeasible.forecast, infeasible.mse);
is<Error>(infeasible, new gym.InputError('why'), new train.DivergenceError('why'));

const best: gym.OptimalPolicy = gym.optimal(input, { refine: 2 });
is<gym.LevelPolicy>(gym.s1a(), gym.s1b(input), gym.s2(config), gym.lowerBound(), gym.s2Sampled({}, { seed: 1 }), best);
is<number>(gym.s2().level({ forecast: 1, mse: 1 }), best.reorderPoint(seen), best.act(seen), best.longRunCost ?? 0);
is<string | undefined>(gym.whyNoOptimum(config));
const level = { cover: 1, safety: 1, offset: 0, lumpiness: 0, ending: 0 };
is<gym.RulePolicy<'level'>>(gym.baseStock(), gym.cappedBaseStock(input, { level: 2, cap: 1 }));
is<number>(gym.sS(input, { reorderPoint: 1, level: 2 }).parameters.reorderPoint);
is<gym.RulePolicy>(
  gym.forecastBaseStock(input, level),
  gym.forecastCappedBaseStock(input, { ...level, capForecast: 1, capSd: 0, capOffset: 0 }),
  gym.forecastSS(input, { ...level, lotEconomic: 1, lotSd: 0, lotOffset: 0, lotEnding: 0 }),
);

// Policies written in place get their argument types from the call.
const policies: gym.PolicyLike[] = [gym.s2, gym.optimal, gym.baseStock, gym.pretrained, new Mine(config)];
const evaluation = await gym.evaluate({ leadTime: 1 }, [
  gym.s2,
  { name: 'inline', act: (observation) => observation.backorders },
  (setting) => ({ name: 'made', act: ({ onHand }) => setting.leadTime + onHand }),
]);
is<gym.Evaluation>(evaluation, await gym.evaluate(config, policies, { source }), await gym.evaluate({}, []));
is<number>(evaluation.config.demand.mean, evaluation.policies[0].cost.se);
is<string>(gym.formatEvaluation(evaluation));

const { items } = await gym.readHistories('demand.csv', { layout: 'wide' });
const fit: gym.Fit = gym.withLevels(gym.fitHistories(items, { pool: 'all' }), input, policies);
is<gym.Population>(fit);
is<string>(gym.formatBacktest(await gym.backtest(input, policies, items, { fitPeriods: 9 })));

const agent = await train.trainPpo({ leadTime: 1 }, { onProgress: (progress) => progress.agent().config.leadTime });
is<gym.Agent>(agent, await train.trainPpo(), await train.trainDqn(config, { source }), await train.trainDcl(input));
is<gym.Agent>(gym.loadAgent('agent.json'), gym.pretrained(), gym.pretrained(input), agent.forSetting(input));
is<gym.Policy>(agent);
is<number>(agent.act(seen), agent.config.leadTime, agent.training.steps, agent.training.seed);
is<Record<string, unknown>>(agent.training.options);
agent.save('agent.json', { force: true });
const own = await train.trainPpo(() => new Walk(), { onProgress: ({ agent }) => agent().act(new Float32Array(1)) });
is<gym.FlatAgent>(own, await train.trainDqn(() => flat), gym.loadFlatAgent('agent.json'));
is<number>(own.act(new Float32Array(1)), own.training.steps);
is<string>(own.name, agent.name);
is<train.PpoOptions<gym.FlatAgent> & train.DqnOptions<gym.FlatAgent>>({ steps: 1 });
own.save('agent.json');
