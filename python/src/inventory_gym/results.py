from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Estimate:
    mean: float
    #: The standard error, from per-episode values.
    se: float


@dataclass(frozen=True)
class Difference(Estimate):
    """Paired, episode by episode. Below 0 is cheaper."""

    #: The mean as a percentage of the other policy's cost, and its standard error. None if that cost is 0.
    percent: float | None
    percent_se: float | None


@dataclass(frozen=True)
class PolicyResult:
    name: str
    #: Per scored period.
    cost: Estimate
    vs_baseline: Difference
    #: None unless `optimal` was played too.
    vs_optimal: Difference | None
    fill_rate: float
    in_stock_rate: float
    on_hand: float
    #: Per episode, warm-up included.
    total_cost: Estimate
    #: Each episode's cost per scored period, if asked for.
    episode_costs: list[float] | None = field(repr=False)


class Evaluation(Mapping[str, PolicyResult]):
    """Each policy's result under its name. Printing it gives the table of `inventory-gym benchmark`."""

    def __init__(self, document: dict[str, Any], table: str) -> None:
        #: Everything, as `benchmark --json` writes it.
        self.document = document
        self._table = table
        self._results = {policy["name"]: _policy_result(policy) for policy in document["policies"]}

    def __getitem__(self, name: str) -> PolicyResult:
        return self._results[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __repr__(self) -> str:
        return self._table


def _difference(fields: Mapping[str, Any]) -> Difference:
    return Difference(fields["mean"], fields["se"], fields["percent"], fields["percentSe"])


def _policy_result(fields: Mapping[str, Any]) -> PolicyResult:
    return PolicyResult(
        name=fields["name"],
        cost=Estimate(**fields["cost"]),
        vs_baseline=_difference(fields["vsBaseline"]),
        vs_optimal=_difference(fields["vsOptimal"]) if "vsOptimal" in fields else None,
        fill_rate=fields["fillRate"],
        in_stock_rate=fields["inStockRate"],
        on_hand=fields["onHand"],
        total_cost=Estimate(**fields["totalCost"]),
        episode_costs=fields.get("episodeCosts"),
    )
