// The released types, written out. What the package gives must still fit them, and they must still fit what it takes.
import type * as gym from 'inventory-gym';
import type * as train from 'inventory-gym/train';

/** Each compiles only if `Now` has all fields of `Then`, and can be read as it or be given it. */
type Gives<Now extends Then, Then extends { [Key in keyof Then]: Key extends keyof Now ? unknown : never }> = Now;
type Takes<Now, Then extends Now & { [Key in keyof Then]: Key extends keyof Now ? unknown : never }> = Then;
type Numbers<Key extends string> = Record<Key, number>;
type Arrays<Key extends string> = Record<Key, Float64Array>;

type Purpose = 'test' | 'training' | 'validation';
type Demand = Numbers<'mean' | 'sd' | 'alpha' | 'beta'> & { liftVariance: boolean };
interface Rules extends Numbers<'leadTime' | 'holdingCost' | 'penaltyCost' | 'fixedCost' | 'startingStock'> {
  lostSales: boolean;
  maxOrder: number | null;
  episodeEnd: 'terminate' | 'truncate';
  startingPipeline: readonly number[];
}
type Config = Rules & Numbers<'periods' | 'warmUp'> & { demand: Demand };
type DemandState = Numbers<'forecast' | 'mse'>;
interface Observation extends DemandState, Numbers<'inventoryPosition' | 'onHand' | 'backorders'> {
  pipeline: number[];
  periodsLeft: number | null;
}
interface Batch
  extends Arrays<'inventoryPosition' | 'onHand' | 'backorders' | 'pipeline' | 'forecast' | 'mse' | 'periodsLeft'>,
    Numbers<'size' | 'pipelineStride'> {
  settings: readonly Config[];
}
interface StepInfo
  extends Numbers<'demand' | 'metFromStock' | 'shortage' | 'cost' | 'holdingCost' | 'penaltyCost' | 'fixedCost'> {
  warmUp: boolean;
}
type Step = { observation: string; reward: number; terminated: boolean; truncated: boolean; info: object };
type Population = { items: readonly (Numbers<'mean' | 'sd' | 'alpha'> & { id?: string; leadTime?: number })[] };
type Ranges = Partial<Record<'mean' | 'cv' | 'alpha' | 'leadTime' | 'penaltyCost', readonly [number, number]>>;
type Episodes = { source?: gym.DemandSource; population?: Population; ranges?: Ranges };
type Lane = Numbers<'episode' | 'period' | 'netStock'> & DemandState & { pipeline: number[]; random: number[] };
interface EnvState extends Numbers<'version' | 'dynamicsVersion' | 'seed' | 'lifts'> {
  config: Config;
  purpose: Purpose;
  hasSource: boolean;
  lanes: (Lane & { setting?: Config })[];
}

export type Environments = [
  Gives<gym.Purpose, Purpose>,
  Takes<gym.Purpose, Purpose>,
  Gives<gym.DemandConfig, Demand>,
  Gives<gym.Config, Config>,
  Takes<gym.ConfigInput, Partial<Omit<Config, 'demand'>> & { demand?: Partial<Demand> }>,
  Gives<gym.Preset, { name: string; source: string; config: Config }>,
  Gives<gym.DemandState, DemandState>,
  Takes<gym.DemandState, DemandState>,
  Gives<gym.DemandPeriod, DemandState & Numbers<'demand' | 'lifts'>>,
  Takes<gym.GenerateOptions, Partial<Numbers<'periods' | 'seed' | 'episode'>> & { purpose?: Purpose }>,
  Gives<gym.Observation, Observation & { setting?: Config }>,
  Takes<gym.Observation, Observation>,
  Gives<gym.ObservationBatch, Batch>,
  Gives<gym.StepInfo, StepInfo>,
  Takes<gym.StepInfo, StepInfo>,
  Gives<gym.StepResult<string>, Step>,
  Takes<gym.StepResult<string>, Step>,
  Gives<gym.ResetResult<string>, { observation: string; info: object }>,
  Takes<gym.ResetOptions, { seed?: number; episode?: number; purpose?: Purpose }>,
  Takes<gym.Population, Population>,
  Takes<gym.Ranges, Ranges>,
  Takes<gym.EnvOptions, Episodes & { purpose?: Purpose }>,
  Takes<gym.VectorEnvOptions, Episodes & { purpose?: Purpose; size?: number }>,
  Gives<gym.VectorStepResult, Record<'observations' | 'finalObservations', Batch> & Arrays<'rewards'>>,
  Gives<gym.VectorStepResult, Record<'terminated' | 'truncated', Uint8Array>>,
  Gives<gym.VectorStepResult['info'], Arrays<'demand' | 'metFromStock' | 'shortage'>>,
  Gives<gym.EnvState, EnvState>,
];

type Estimate = Numbers<'mean' | 'se'>;
type Percent = Record<'percent' | 'percentSe', number | null>;
interface TraceRow
  extends DemandState,
    Numbers<'episode' | 'period' | 'inventoryPosition' | 'order' | 'demand'>,
    Numbers<'metFromStock' | 'onHand' | 'cost'> {
  warmUp: boolean;
}
interface PolicyResult extends Numbers<'fillRate' | 'inStockRate' | 'onHand'> {
  name: string;
  cost: Estimate;
  totalCost: Estimate;
  vsBaseline: Estimate & Percent;
  vsOptimal?: Estimate & Percent;
  excessRemoved?: number;
  episodeCosts?: number[];
  trace?: TraceRow[];
}
interface Evaluation extends Numbers<'version' | 'dynamicsVersion' | 'seed' | 'episodes'> {
  config: Config;
  baseline: string;
  populationSize?: number;
  lifts?: number;
  policies: PolicyResult[];
  references?: PolicyResult[];
}
interface Comparing extends Numbers<'seed' | 'traces'> {
  baseline: string;
  references: readonly gym.PolicyLike[];
  onProgress: (done: number) => void;
}

export type Evaluations = [
  Gives<gym.Estimate, Estimate>,
  Takes<gym.Estimate, Estimate>,
  Gives<gym.Difference, Estimate & Percent>,
  Gives<gym.TraceRow, TraceRow>,
  Gives<gym.PolicyResult, PolicyResult>,
  Gives<gym.Evaluation, Evaluation>,
  Takes<gym.EvaluateOptions, Partial<Comparing & { episodes: number; purpose: Purpose; episodeCosts: boolean }>>,
  Takes<gym.EvaluateOptions, Omit<Episodes, 'ranges'>>,
  Takes<gym.OptimalOptions, { refine?: number }>,
  Takes<gym.S2SampledOptions, { scenarios?: number; seed?: number }>,
];

type Column = string | number;
interface ReadOptions
  extends Record<'sheet' | 'dateColumn' | 'quantityColumn' | 'leadTimeColumn' | 'priceColumn', Column>,
    Record<'encoding' | 'delimiter' | 'onlyRows' | 'fromDate' | 'toDate', string> {
  decimal: 'point' | 'comma';
  headerRow: number;
  layout: 'wide' | 'columns' | 'long' | 'log' | 'single';
  idColumns: Column[];
  dateOrder: 'day-first' | 'month-first' | 'year-first';
  periodLength: 'day' | 'week' | 'fortnight' | 'four-weeks' | 'month' | 'quarter' | 'year';
  timeOrder: 'oldest-first' | 'newest-first';
  returns: 'net' | 'ignore' | 'demand' | 'error';
  fractions: 'carry' | 'round' | 'error';
  gaps: 'zero' | 'skip' | 'error';
  ends: 'trim' | 'zero';
  blankIds: 'error' | 'above' | 'skip';
}
interface Reading
  extends Record<'format' | 'layout' | 'timeOrder', string>,
    Partial<Record<'encoding' | 'delimiter' | 'sheet' | 'periodLength' | 'firstDate' | 'lastDate', string>>,
    Numbers<'headerRow' | 'periods'> {
  dateOrder?: string;
  columns: Record<'id' | 'time' | 'quantity' | 'unused', string[]> & { leadTime?: string; price?: string };
  counts: Numbers<'rows' | 'returns' | 'clipped' | 'fractions' | 'gaps' | 'absent' | 'repeats' | 'lateStarts'>;
  totals: Numbers<'raw' | 'gross' | 'netted' | 'clipped' | 'demand'>;
}
type Item = { id: string; leadTime?: number; price?: number };
type History = Item & { demand: number[]; start: number; startDate?: string };
interface FittedItem extends Item, Numbers<'periods' | 'totalDemand' | 'mean' | 'sd' | 'alpha' | 'surprises'> {
  alphaFrom: string;
  demandClass: string;
  start: Numbers<'period' | 'mean' | 'sd'>;
  levels?: Record<string, number>;
}
type FitOptions = { fitPeriods: number; pool: 'short' | 'all' | 'none'; alpha: number };
type ItemEstimate = { mean: number; se: number | null };
interface BacktestPolicy
  extends Numbers<'fillRate' | 'inStockRate' | 'onHand'>,
    Record<'fillRateSe' | 'inStockRateSe' | 'onHandSe', number | null> {
  name: string;
  cost: ItemEstimate;
  vsBaseline: ItemEstimate & Percent;
}
interface Measures {
  episodes: number;
  policies: BacktestPolicy[];
  references?: BacktestPolicy[];
  calibration: { name: string; real: ItemEstimate; modelled: number }[];
}
interface Backtest extends Measures, Numbers<'version' | 'seed' | 'fitPeriods' | 'target' | 'ownLeadTimes'> {
  config: Rules;
  baseline: string;
  pooledAlpha?: number;
  prices?: Numbers<'median' | 'missing'>;
  leftOut: Record<'beginLate' | 'endEarly', string[]>;
  classes: (Measures & { demandClass: string })[];
  items: (Numbers<'alpha' | 'leadTime' | 'price' | 'periods' | 'demand'> & { id: string; costs: number[] })[];
}

export type RealDemand = [
  Takes<gym.ReadOptions, Partial<ReadOptions>>,
  Gives<gym.Reading, Reading>,
  Gives<gym.History, History>,
  Takes<gym.History, History>,
  Gives<gym.Histories, { items: History[]; reading: Reading; lines: string[] }>,
  Takes<gym.ItemHistory, Item & { demand: readonly number[]; start?: number }>,
  Takes<gym.FitOptions, Partial<FitOptions & Pick<Comparing, 'onProgress'>>>,
  Gives<gym.FittedItem, FittedItem>,
  Gives<gym.Fit, { format: string; version: number; items: FittedItem[]; leftOut: string[] }>,
  Gives<gym.Fit, Partial<Numbers<'fitPeriods' | 'pooledAlpha'>>>,
  Takes<gym.BacktestOptions, Partial<FitOptions & Comparing>>,
  Gives<gym.Backtest, Backtest>,
];

interface Progress extends Numbers<'steps' | 'totalSteps' | 'seconds' | 'validationEpisodes'> {
  backend: 'native' | 'wasm';
  diagnostics: Record<string, number>;
  validations: readonly { steps: number; cost: Estimate }[];
  agent(): gym.Agent;
}
interface Training
  extends Numbers<'seed' | 'checkpointSeconds' | 'steps' | 'batchSize' | 'learningRate' | 'finalLearningRate'>,
    Numbers<'maxGradientNorm' | 'validations' | 'validationEpisodes'>,
    Record<'resume' | 'force' | 'demandScaling' | 'orderUpTo', boolean>,
    Record<'name' | 'out', string>,
    Omit<Episodes, 'source'> {
  hidden: number[];
  backend: 'auto' | 'native' | 'wasm';
  onProgress: (progress: Progress) => unknown;
  signal: AbortSignal;
}
interface Playing extends Training, Episodes, Numbers<'choices' | 'envs' | 'groupSize' | 'gamma'> {
  creditArrival: boolean;
  bootstrapTruncated: boolean;
}
interface Ppo extends Playing, Numbers<'rolloutSteps' | 'epochs' | 'criticInterval' | 'lambda' | 'clip'> {
  action: 'continuous' | 'menu';
}
interface Dqn extends Playing, Numbers<'replaySize' | 'learningStarts' | 'trainInterval' | 'targetInterval'> {
  keepBest: boolean;
  doubleQ: boolean;
}

export type Learners = [
  Gives<train.TrainingProgress<gym.Agent>, Progress>,
  Takes<train.PpoOptions, Partial<Ppo & Numbers<'entropy' | 'finalEntropy' | 'noise' | 'finalNoise'>>>,
  Takes<
    train.DqnOptions,
    Partial<Dqn & Numbers<'epsilon' | 'finalEpsilon' | 'explorationShare' | 'explorationSpread'>>
  >,
  Takes<train.DclOptions, Partial<Training & Numbers<'generations' | 'growth' | 'scenarios' | 'horizon' | 'updates'>>>,
];
