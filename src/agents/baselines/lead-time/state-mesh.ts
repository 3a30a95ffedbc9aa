import { isNarrow, varianceFloor } from './state-grid.js';

export type StateFunction = (forecast: number, mse: number) => number;

// A tile spans a doubling of the forecast and of the variance, in 16 × 8 cells. A double's exponent and leading bits
// name the tile and the cell, so no logarithm is needed.
const ROWS = 16;
const COLUMNS = 8;
const LEAST_EXPONENT = -32;
const EXPONENTS = 96;

const bits = new DataView(new ArrayBuffer(16));

/** The second coordinate. It keeps every corner of a cell feasible, and stays above 0 on the boundary. */
const varianceBase = (forecast: number): number => varianceFloor(forecast) - Math.min(forecast, 0.5) / 16;

/** A quick stand-in for a smooth function of the state: bilinear on a fine mesh, whose corners are filled on demand. */
export function onMesh(exact: StateFunction): StateFunction {
  const tileNumbers = new Uint16Array(EXPONENTS * EXPONENTS);
  const tiles: Float64Array[] = [new Float64Array(0)];

  function fill(tile: Float64Array, rowExponent: number, columnExponent: number, cell: number): void {
    for (const corner of [cell, cell + 1, cell + COLUMNS + 1, cell + COLUMNS + 2]) {
      if (!Number.isNaN(tile[corner])) continue;
      const forecast = 2 ** (rowExponent + LEAST_EXPONENT) * (1 + Math.floor(corner / (COLUMNS + 1)) / ROWS);
      const variance = 2 ** (columnExponent + LEAST_EXPONENT) * (1 + (corner % (COLUMNS + 1)) / COLUMNS);
      tile[corner] = exact(forecast, varianceBase(forecast) + variance);
    }
  }

  return (forecast, mse) => {
    if (isNarrow(forecast, mse)) return exact(forecast, mse);
    bits.setFloat64(0, forecast, true);
    bits.setFloat64(8, mse - varianceBase(forecast), true);
    const rowWord = bits.getInt32(4, true);
    const columnWord = bits.getInt32(12, true);
    const rowExponent = (rowWord >> 20) - 1023 - LEAST_EXPONENT;
    const columnExponent = (columnWord >> 20) - 1023 - LEAST_EXPONENT;
    if (rowExponent >>> 0 >= EXPONENTS || columnExponent >>> 0 >= EXPONENTS) return exact(forecast, mse);

    const slot = rowExponent * EXPONENTS + columnExponent;
    if (tileNumbers[slot] === 0) {
      tileNumbers[slot] = tiles.push(new Float64Array((ROWS + 1) * (COLUMNS + 1)).fill(Number.NaN)) - 1;
    }
    const tile = tiles[tileNumbers[slot]];
    const cell = ((rowWord >> 16) & 15) * (COLUMNS + 1) + ((columnWord >> 17) & 7);
    const down = ((rowWord & 0xffff) + bits.getUint32(0, true) / 2 ** 32) / 2 ** 16;
    const across = (columnWord & 0x1ffff) / 2 ** 17;
    const far = cell + COLUMNS + 1;
    if (Number.isNaN(tile[cell] + tile[cell + 1] + tile[far] + tile[far + 1])) {
      fill(tile, rowExponent, columnExponent, cell);
    }
    const upper = tile[cell] + across * (tile[cell + 1] - tile[cell]);
    const lower = tile[far] + across * (tile[far + 1] - tile[far]);
    return upper + down * (lower - upper);
  };
}
