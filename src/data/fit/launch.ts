const IMPLAUSIBLE = 1e-3;

/**
 * How many leading zeros to leave out because the item was not yet on sale. A slow mover's zeros are information, so
 * they go only when sales scattered at random over the history would hardly ever all come that late.
 */
export function periodsBeforeLaunch(demand: readonly number[]): number {
  const zeros = demand.findIndex((value) => value > 0);
  const sales = demand.reduce((count, value) => count + Number(value > 0), 0);
  let chance = 1;
  for (let period = 0; period < zeros; period++) chance *= 1 - sales / (demand.length - period);
  return chance < IMPLAUSIBLE ? zeros : 0;
}
