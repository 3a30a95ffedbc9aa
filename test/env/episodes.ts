/** Lost sales, a fixed cost and a cap on orders: none, alone and together. */
export const VARIANTS = [{}, { lostSales: true }].flatMap((sales) =>
  [{}, { fixedCost: 10 }].flatMap((cost) => [{}, { maxOrder: 4 }].map((cap) => ({ ...sales, ...cost, ...cap }))),
);

/** Orders from 0 to 4 that differ between periods and lanes. */
export const someOrder = (period, lane = 0) => (period * period + 3 * period + lane) % 5;

/** What `periods` steps give, with a reset wherever an episode ends. */
export function play(env, periods, orderAt = someOrder) {
  return Array.from({ length: periods }, (_, period) => {
    const step = env.step(orderAt(period));
    if (step.terminated || step.truncated) env.reset();
    return step;
  });
}

export function started(env, options = { seed: 0 }) {
  env.reset(options);
  return env;
}

export const POPULATION = {
  items: [
    { id: 'slow', mean: 0.5, sd: 1, alpha: 0.1, leadTime: 0 },
    { id: 'fast', mean: 40, sd: 9, alpha: 0.05, leadTime: 4 },
    { mean: 3, sd: 1, alpha: 0 },
  ],
};

export const RANGES = { mean: [0.1, 100], cv: [0.01, 4], alpha: [0, 0.3], leadTime: [0, 6], penaltyCost: [2, 50] };
