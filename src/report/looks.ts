// How each policy is drawn. Colours are Okabe and Ito's and Paul Tol's, made for colour-blind readers; each comes with
// a symbol and a dash pattern of its own, so that nothing rests on colour alone.
import type { SymbolName } from '@observablehq/plot';

export interface Look {
  name: string;
  colour: string;
  symbol: SymbolName;
  /** For stroke-dasharray. */
  dash: string;
  /** For the legend, when a chart draws just one of the two. */
  only?: 'line' | 'dots';
}

type Style = Omit<Look, 'name'>;

const FIXED = new Map<string, Style>([
  ['s1a', { colour: '#e69f00', symbol: 'square', dash: '2 3' }],
  ['s1b', { colour: '#56b4e9', symbol: 'triangle', dash: '7 3' }],
  ['s2', { colour: '#0072b2', symbol: 'circle', dash: 'none' }],
  ['optimal', { colour: '#000000', symbol: 'star', dash: '4 3' }],
  ['lower-bound', { colour: '#999999', symbol: 'wye', dash: '1 4' }],
]);

// The three lists differ in length, so that the combinations take long to repeat.
const COLOURS = ['#d55e00', '#009e73', '#cc79a7', '#332288', '#999933', '#882255', '#44aa99'];
const SYMBOLS: SymbolName[] = ['diamond', 'cross', 'hexagon', 'triangle', 'square'];
const DASHES = ['none', '9 3 2 3', '12 4'];

/** A look for each name. The built-in policies have theirs in every report; others get one by their place. */
export function looksFor(names: readonly string[]): Look[] {
  let others = 0;
  return names.map((name) => {
    const fixed = FIXED.get(name);
    if (fixed) return { name, ...fixed };
    const next = <Entry>(list: Entry[]): Entry => list[others % list.length];
    const look = { name, colour: next(COLOURS), symbol: next(SYMBOLS), dash: next(DASHES) };
    others++;
    return look;
  });
}
