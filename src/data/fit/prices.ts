/** For an item without a price, or with price 0, which would make all its stock free. Null when no item has one. */
export function medianPrice(items: readonly { price?: number }[]): number | null {
  const prices = items.flatMap(({ price }) => (price ? [price] : [])).sort((a, b) => a - b);
  const middle = (prices.length - 1) / 2;
  return prices.length === 0 ? null : (prices[Math.floor(middle)] + prices[Math.ceil(middle)]) / 2;
}
