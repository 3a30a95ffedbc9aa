// A depot that ships to two stores: several quantities, two demands, a draw, a limit by state, and no service measures.
import { defineProblem } from 'inventory-gym';

export default defineProblem({
  name: 'two-stores',
  settings: { holding_cost: 1, maxShip: { default: 3, whole: true } },
  defaults: { demand: { mean: 2, sd: 1.5, alpha: 0 }, periods: 5, warmUp: 1 },
  demands: ({ demand }) => [demand, { mean: 1, sd: 1, alpha: 0 }],
  draws: () => ({ spoils: [0.5, 0.5] }),
  start: () => ({ atDepot: 2, stores: [0, 0] }),
  actions: ({ maxShip }) => ({ buyNow: { max: 4 }, ship: { length: 2, max: maxShip } }),
  limit({ buyNow, ship }, { atDepot }) {
    const first = Math.min(ship[0], atDepot);
    return { buyNow, ship: [first, Math.min(ship[1], atDepot - first)] };
  },
  step({ atDepot, stores }, { buyNow, ship }, { demand, spoils }, { holding_cost }) {
    const left = stores.map((stock, store) => stock + ship[store] - demand[store]);
    const depot = atDepot - ship[0] - ship[1] + buyNow;
    return {
      state: { atDepot: depot, stores: left },
      costs: { atDepot: holding_cost * depot + spoils, inStores: Math.abs(left[0]) + Math.abs(left[1]) },
    };
  },
  rules: { steady: { act: () => ({ buyNow: 3, ship: [2, 1] }) } },
});
