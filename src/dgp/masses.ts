// Point masses in the saddle-point form of Loader, "Fast and accurate computation of binomial probabilities" (2000).
// Differences of log-gammas lose every digit at the 1e12 trials that a nearly Poisson fit has.

const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

const SMALL_STIRLING_ERRORS = [0];
for (let n = 1, logFactorial = 0; n < 32; n++) {
  logFactorial += Math.log(n);
  SMALL_STIRLING_ERRORS.push(logFactorial - (n + 0.5) * Math.log(n) + n - LOG_ROOT_TWO_PI);
}

/** log n! less Stirling's approximation to it. */
function stirlingError(n: number): number {
  if (n < 32) return SMALL_STIRLING_ERRORS[n];
  const square = n * n;
  return (1 / 12 - (1 / 360 - (1 / 1260 - 1 / 1680 / square) / square) / square) / n;
}

/** x log(x / mean) - excess, where excess = x - mean is passed in because the caller knows it more exactly. */
function deviance(x: number, mean: number, excess: number): number {
  const ratio = excess / (x + mean);
  if (Math.abs(ratio) >= 0.1) return x * Math.log(x / mean) - excess;
  let sum = excess * ratio;
  for (let odd = 3, term = 2 * x * ratio; odd < 21; odd += 2) {
    term *= ratio * ratio;
    sum += term / odd;
  }
  return sum;
}

export function logPoissonMass(x: number, mean: number): number {
  if (x === 0) return -mean;
  return -stirlingError(x) - deviance(x, mean, x - mean) - LOG_ROOT_TWO_PI - 0.5 * Math.log(x);
}

export function logBinomialMass(x: number, trials: number, p: number): number {
  if (x > trials) return -Infinity;
  if (x === 0) return trials === 0 ? 0 : trials * Math.log1p(-p);
  if (x === trials) return trials * Math.log(p);
  if (p === 0 || p === 1) return -Infinity;
  const excess = x - trials * p;
  const errors = stirlingError(trials) - stirlingError(x) - stirlingError(trials - x);
  const deviances = deviance(x, trials * p, excess) + deviance(trials - x, trials * (1 - p), -excess);
  return errors - deviances - LOG_ROOT_TWO_PI - 0.5 * Math.log((x * (trials - x)) / trials);
}

/** The sum of `count` geometrics, each with P(i) = (1 - p) p^i and mean `each` = p / (1 - p). */
export function logNegativeBinomialMass(x: number, count: number, each: number): number {
  if (x === 0) return -count * Math.log1p(each);
  // Whichever of p and 1 - p is the smaller is the one known to full precision.
  const binomial =
    each < 1 ? logBinomialMass(x, count + x, each / (1 + each)) : logBinomialMass(count, count + x, 1 / (1 + each));
  return binomial - Math.log1p(x / count);
}
