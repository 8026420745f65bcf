"""The link between the zones in one period: what it is, what flowed on it, and how far a re-clear may move that."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from attrs import frozen

from dassa.engine.markets.energy.coupling import GB, SEM, ZONES, outward
from dassa.engine.markets.figures import ZERO
from dassa.rules.in_force import RulesInForce
from dassa.rules.language.interpret import Facts

_COLUMNS = ("sem_to_gb_mw", "gb_to_sem_mw", "has_losses", "loss_factor", "has_ramp_limit")


@frozen(eq=False, slots=False)
class Link:
    """`nets` are each zone's published sales less purchases, and `zones` those whose orders the case holds."""

    rules: RulesInForce
    place: Facts
    capacity: Facts
    published_flow: Fraction | None
    nets: Mapping[str, Fraction]
    zones: frozenset[str]
    corrected: bool = False

    def _has(self, column: str) -> bool:
        """A closed link has neither losses nor a ramp limit."""
        return bool(self.capacity.get(column) and (self.capacity["sem_to_gb_mw"] or self.capacity["gb_to_sem_mw"]))

    @cached_property
    def lossy(self) -> bool:
        return self._has("has_losses") or self._has("loss_factor")

    @property
    def hindered(self) -> bool:
        return self.lossy or self._has("has_ramp_limit")

    @cached_property
    def flow(self) -> Fraction | None:
        """As published, or as the published volumes imply. With losses, only the zone that sends shows it."""
        zones = [zone for zone in ZONES if zone in self.nets]
        if self.published_flow is not None or not zones:
            return self.published_flow
        zone = max(zones, key=self.nets.__getitem__) if self.lossy else zones[0]
        return None if self.lossy and zones == [zone] and self.nets[zone] < 0 else outward(zone, self.nets[zone])

    @cached_property
    def facts(self) -> Facts:
        row = {**dict.fromkeys(_COLUMNS), **self.capacity, **self.place}
        return row | {
            "has_losses": self.lossy,
            "losses_known": not self.lossy or row["loss_factor"] is not None,
            "ramp_explains": None if self._has("has_ramp_limit") else False,
            "flow_mwh": self.flow,
            "sem_net_mwh": self.nets.get(SEM),
            "gb_net_mwh": self.nets.get(GB),
        }

    @cached_property
    def balanced(self) -> bool:
        return self.rules["published_link"].value("balanced", self.facts) is not False

    @cached_property
    def _limits(self) -> tuple[Fraction, Fraction] | None:
        """None where the flow is not for a re-clear to decide."""
        back, out = (self.rules["link"].number(name, self.facts) for name in ("import_limit", "export_limit"))
        one_sided = len(self.zones) < len(ZONES) and (back or out or self.flow)
        return None if back is None or out is None or one_sided or self.hindered else (-back, out)

    @property
    def held(self) -> bool:
        return self._limits is None

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction] | None:
        """A flow beyond its limit is one fault, so an audit's re-clear may go as far."""
        if self._limits is None:
            unseen = self.lossy and self.flow and not self.nets
            return None if self.flow is None or unseen else (self.flow, self.flow)
        made = self.flow if self.nets and self.balanced and self.flow and not self.corrected else ZERO
        return min(self._limits[0], made), max(self._limits[1], made)

    @property
    def why_unbounded(self) -> str:
        if self.hindered:
            return "the link has losses or a ramp limit, so its flow can only be taken from published volumes"
        return "the case holds one zone's orders only" if self.capacity else "`capacities` has no row for it"

    def beyond_orders(self, zone: str) -> Fraction:
        """The zone's net sale that no order of the case makes: all of it if there are none, and otherwise any loss."""
        sent = outward(zone, self.flow or ZERO)
        return sent if zone not in self.zones else sent - self.nets[zone] if self.lossy and sent else ZERO
