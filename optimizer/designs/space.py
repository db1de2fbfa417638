"""What may be chosen on a line: its buffers' sizes and its loops' pallets, their limits and what they cost."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from evaluators.capacity import capacity
from evaluators.network import Network
from evaluators.protocol import Flags, Floats, Performance
from optimizer.designs.lattice import NO_SLOT, ROUNDING, Designs, Lattice, whole_steps
from optimizer.designs.pallets import Places
from scenarios.errors import listed
from scenarios.limits import MAX_BUFFER
from scenarios.model.values.lengths import METRES, LengthUnit

_ENDLESS = 1e6  # typical stops' worth of storage: what "no max" means to a search
_LEAST_FREE = 0.1  # of a conveyor's places that are taken to be free, however slow its belt
_PALLETS_TYPICAL = 0.5  # of their number: pallets matter more sharply than a buffer's places


@dataclass(frozen=True)
class Space(Lattice):
    names: tuple[str, ...]
    is_pallets: Flags
    least: Floats  # the user's `min`
    most: Floats  # the user's `max`, or infinity
    cost: Floats
    fixed_cost: Floats
    holding_cost: Floats
    monotone: Flags  # whether more of it never lowers throughput
    scale: Floats  # the size that covers a typical stop: where it starts to matter
    transit: Floats  # the places that a fixed travel time takes up, and that cover no stop
    places: Places
    touches: Flags  # (variables, stations): those that fill it or draw on it

    @classmethod
    def of(cls, network: Network, total_unit: LengthUnit | None = None) -> "Space":
        """With `total_unit`, a total counts the conveyors' lengths instead of finished units."""
        given, stores, most = network.variables, network.stores, capacity(network)
        base, step, buffer = given.least, given.step, ~given.is_pallets
        steps = whole_steps((given.installed - base) / step)
        between = (base + steps * step < given.installed - ROUNDING) & (steps >= 0)
        slot = np.where(between & (given.installed <= given.most), steps + 1, NO_SLOT)
        # A travel time needs a place to travel in.
        low = np.where(buffer & (stores.travel > 0), -whole_steps(np.minimum(base - 1, 0) / step), 0)
        low = np.where(base + low * step > given.most, slot, low + (low > slot))
        flow = most.ceiling * most.passed[stores.source] * buffer
        touches = stores.source[:, None] == np.arange(len(network.stations.names))
        touches[network.links.store, network.links.station] = True
        return cls(
            base=base,
            step=step,
            low=low,
            high=low,
            installed=given.installed,
            slot=slot,
            weight=np.nan_to_num(1 / given.per_metre / METRES[total_unit]) if total_unit else given.weight,
            names=given.names,
            is_pallets=given.is_pallets,
            least=given.least,
            most=given.most,
            cost=given.cost,
            fixed_cost=given.fixed_cost,
            holding_cost=given.holding_cost,
            monotone=given.monotone,
            scale=most.stop_size / np.maximum(1 - flow * stores.travel_per_place, _LEAST_FREE),
            transit=flow * stores.travel,
            places=Places.of(network),
            touches=touches,
        )._up_to(_ENDLESS * most.stop_size + flow * stores.travel)

    def for_total(self, amount: float) -> Self:
        """On steps alone, since a total is filled by counting them. What it does not count stays as it is."""
        counted = self.weight > 0
        uncounted = ~counted & ~self.is_pallets
        room = amount / np.where(counted, self.weight, np.inf)
        space = self.on_steps()
        space = replace(space, low=space.low + (space.sizes(space.low) < self.sizes(self.low)))
        space = space._up_to(room, (self.places.per_size * room).max(axis=1, initial=0))
        return space.held(uncounted, self.sizes(self.kept))

    def _up_to(self, growth: Floats, most_carried: Floats | float = np.inf) -> Self:
        """A buffer with no `max` may grow by `growth`, and a loop may have as many pallets as it has places."""
        start = np.maximum(self.base, self.installed)
        far = np.where(np.isinf(self.most), np.minimum(start + growth + self.step, MAX_BUFFER), self.most)
        fixed = self.places(np.where(self.weight > 0, 0, start))
        useful = np.minimum(self.places(far), fixed + most_carried) + self.step[self.is_pallets]
        far[self.is_pallets] = np.minimum(
            np.maximum(useful, start[self.is_pallets]), self.most[self.is_pallets]
        )
        high = whole_steps((np.minimum(far, MAX_BUFFER) - self.base) / self.step) + (self.slot < NO_SLOT)
        return replace(self, low=np.minimum(self.low, high), high=high)

    @property
    def priced(self) -> bool:
        """Whether anything takes capital to grow."""
        return bool(self.cost.any() or self.fixed_cost.any())

    @property
    def endless(self) -> Flags:
        """The buffers that nothing but a cost keeps from growing. Pallets are of no use past a loop's places."""
        return np.isinf(self.most) & ~self.is_pallets

    @property
    def allows_installed(self) -> bool:
        """Whether what is installed lies within the limits, on a step or not."""
        return bool(np.all((self.least <= self.installed) & (self.installed <= self.most)))

    def capitals(self, sizes: Floats) -> Floats:
        """Variable by variable. Shrinking is free and refunds nothing."""
        growth = sizes - self.installed
        return np.where(growth > ROUNDING, (growth * self.cost).round(9) + self.fixed_cost, 0.0)

    def holding(self, levels: Floats) -> Floats:
        """The yearly cost of the mean levels, which may be unknown where they cost nothing."""
        return np.where(self.holding_cost > 0, levels, 0.0) @ self.holding_cost

    def holding_of(self, performance: Performance) -> float:
        """NaN if it has a price but the method gives no levels."""
        levels = performance.mean_level
        return float(self.holding(np.full(len(self), np.nan) if levels is None else levels))

    def typical(self, sizes: Floats, least: float) -> Floats:
        """For each variable, in its own units, the size of the design's mean buffer: at least `least` stops' worth."""
        chosen = self.movable & ~self.is_pallets
        stops = (np.maximum(sizes - self.transit, 0) / self.scale)[chosen].sum() / max(chosen.sum(), 1)
        return np.where(self.is_pallets, _PALLETS_TYPICAL * sizes, max(stops, least) * self.scale)

    def steps_in(self, amounts: Floats) -> Designs:
        """At least one."""
        return np.maximum(whole_steps(amounts / self.step + 0.5), 1)

    def filled(self, designs: Designs, share: Floats | float) -> Designs:
        """The designs with pallets in this share of each loop's places."""
        sizes = self.sizes(designs)
        sizes[..., self.is_pallets] = share * self.places(sizes)
        return self.nearest(sizes)

    def near(self, j: int, stations: int) -> Flags:
        """The variables that at most so many stations part from variable `j`, and the pallets on any of them."""
        reached = np.arange(len(self)) == j
        for _ in range(stations):
            reached = (self.touches & self.touches[reached].any(axis=0)).any(axis=1)
        reached[self.is_pallets] |= self.places.per_size[:, reached].any(axis=1)
        if self.is_pallets[j]:
            reached |= self.places.per_size[j - len(self)] > 0
        return reached

    def named(self, chosen: ArrayLike) -> str:
        """The names of the variables for which `chosen` is true, for a message."""
        return listed([f"'{self.names[j]}'" for j in np.flatnonzero(chosen)])

    def described(self, chosen: ArrayLike) -> str:
        """Likewise, as a phrase such as "the buffer after 'Filler' and the pallets of 'Main'"."""
        buffers, pallets = (np.logical_and(chosen, kind) for kind in (~self.is_pallets, self.is_pallets))
        phrases = (
            [f"the buffer{'s' * int(buffers.sum() > 1)} after {self.named(buffers)}"] if buffers.any() else []
        )
        return " and ".join(phrases + ([f"the pallets of {self.named(pallets)}"] if pallets.any() else []))
