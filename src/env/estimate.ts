/** A mean with its standard error. */
export interface Estimate {
  mean: number;
  se: number;
}

/** From at least two independent values. */
export function estimate(values: ArrayLike<number>): Estimate {
  const count = values.length;
  let sum = 0;
  for (let index = 0; index < count; index++) sum += values[index];
  const mean = sum / count;
  let squares = 0;
  for (let index = 0; index < count; index++) squares += (values[index] - mean) ** 2;
  return { mean, se: Math.sqrt(squares / (count - 1) / count) };
}
