"""The problem that stockpyl is given: backorders, Poisson demand, h 1 and p 9."""

from stockpyl.supply_chain_network import SupplyChainNetwork, single_stage_system


def base_stock_network(mean: float, lead_time: int, level: int) -> SupplyChainNetwork:
    """`lead_time` is ours. stockpyl orders after demand, so its own is one more."""
    return single_stage_system(
        holding_cost=1,
        stockout_cost=9,
        demand_type="P",
        mean=mean,
        policy_type="BS",
        base_stock_level=level,
        shipment_lead_time=lead_time + 1,
    )
