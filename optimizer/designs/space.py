"""What may be chosen on a line: its buffers' sizes and its loops' pallets, their limits and what they cost."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from evaluators.capacity import capacity
from evaluators.network import Network
from evaluators.protocol import Flags, Floats, Performance
from evaluators.variables import Variables
from optimizer.designs.conveyors import slow_belts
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
    """The lattice of one line's designs, with each variable's costs and its part in the line."""

    names: tuple[str, ...]
    is_pallets: Flags
    least: Floats  # the user's `min`
    most: Floats  # the user's `max`, or infinity
    cost: Floats
    fixed_cost: Floats
    holding_cost: Floats
    monotone: Flags  # whether more of it never lowers throughput, the first of a slow belt aside
    slow_belt: Flags  # whether it is a conveyor that a search also tries taking out: see `conveyors`
    scale: Floats  # the size that covers a typical stop: where it starts to matter
    transit: Floats  # the places that a fixed travel time takes up, and that cover no stop
    places: Places
    touches: Flags  # (variables, stations): those that fill it or draw on it

    @classmethod
    def of(cls, network: Network, total_unit: LengthUnit | None = None) -> "Space":
        """Read the space off a network. With `total_unit`, a total counts lengths instead of finished units."""
        given = network.variables
        stores = network.stores
        most = capacity(network)
        slot = _installed_slots(given)
        low = _lowest_design(network, slot)
        flow = np.where(given.is_pallets, 0.0, most.ceiling * most.passed[stores.source])
        transit = flow * stores.travel
        free_share = np.maximum(1 - flow * stores.travel_per_place, _LEAST_FREE)
        weight = given.weight
        if total_unit:
            weight = np.nan_to_num(1 / given.per_metre / METRES[total_unit])
        touches = stores.source[:, None] == np.arange(len(network.stations.names))
        touches[network.links.store, network.links.station] = True
        space = cls(
            base=given.least,
            step=given.step,
            low=low,
            high=low,
            installed=given.installed,
            slot=slot,
            weight=np.where(given.unlimited, 0.0, weight),
            names=given.names,
            is_pallets=given.is_pallets,
            least=given.least,
            most=given.most,
            cost=given.cost,
            fixed_cost=given.fixed_cost,
            holding_cost=given.holding_cost,
            monotone=given.monotone,
            slow_belt=slow_belts(network),
            scale=most.stop_size / free_share,
            transit=transit,
            places=Places.of(network),
            touches=touches,
        )
        return space._with_room_to_grow(_ENDLESS * most.stop_size + transit)

    def for_total(self, amount: float) -> Self:
        """Return the space in which a total is split.

        It has whole steps alone, since a total is filled by counting them. A buffer that the total does not count
        stays as it is.
        """
        counted = self.weight > 0
        uncounted = ~counted & ~self.is_pallets
        room = amount / np.where(counted, self.weight, np.inf)
        most_carried = (self.places.per_size * room).max(axis=1, initial=0)
        space = self.on_steps()
        too_low = space.sizes(space.low) < self.sizes(self.low)
        space = replace(space, low=np.where(too_low, space.low + 1, space.low))
        space = space._with_room_to_grow(room, most_carried)
        return space.held(uncounted, self.sizes(self.kept))

    def _with_room_to_grow(self, growth: Floats, most_carried: Floats | float = np.inf) -> Self:
        """Set `high`. A buffer with no `max` may grow by `growth`, and a loop may have a pallet for each place.

        The buffers that a total counts hold at most `most_carried` of each loop's pallets.
        """
        pallets = self.is_pallets
        start = np.maximum(self.base, self.installed)
        largest = np.where(np.isinf(self.most), np.minimum(start + growth + self.step, MAX_BUFFER), self.most)
        uncounted_places = self.places(np.where(self.weight > 0, 0, start))
        useful = np.minimum(self.places(largest), uncounted_places + most_carried) + self.step[pallets]
        largest[pallets] = np.minimum(np.maximum(useful, start[pallets]), self.most[pallets])
        steps = whole_steps((np.minimum(largest, MAX_BUFFER) - self.base) / self.step)
        high = np.where(self.slot < NO_SLOT, steps + 1, steps)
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
    def has_free_endless_storage(self) -> bool:
        """Whether some buffer could grow without end for no more capital."""
        return bool((self.endless & (self.cost == 0)).any())

    @property
    def removable(self) -> Flags:
        """The slow conveyors that may be there or not. The number 0 stands for none."""
        return self.slow_belt & (self.base == 0) & (self.low == 0) & self.movable

    @property
    def allows_installed(self) -> bool:
        """Whether what is installed lies within the limits, on a step or not."""
        return bool(np.all((self.least <= self.installed) & (self.installed <= self.most)))

    def capitals(self, sizes: Floats) -> Floats:
        """Return the capital that each variable takes. Shrinking is free and refunds nothing."""
        growth = sizes - self.installed
        return np.where(growth > ROUNDING, (growth * self.cost).round(9) + self.fixed_cost, 0.0)

    def holding(self, levels: Floats) -> Floats:
        """Return the yearly cost of the mean levels, which may be unknown where they cost nothing."""
        return np.where(self.holding_cost > 0, levels, 0.0) @ self.holding_cost

    def holding_of(self, performance: Performance) -> float:
        """Return a design's yearly holding cost, or NaN if it has a price but the method gives no levels."""
        levels = performance.mean_level
        if levels is None:
            levels = np.full(len(self), np.nan)
        return float(self.holding(levels))

    def typical(self, sizes: Floats, least: float) -> Floats:
        """Return the size of the design's mean buffer in each variable's own units: at least `least` stops' worth."""
        chosen = self.movable & ~self.is_pallets
        stops = (np.maximum(sizes - self.transit, 0) / self.scale)[chosen].sum() / max(chosen.sum(), 1)
        return np.where(self.is_pallets, _PALLETS_TYPICAL * sizes, max(stops, least) * self.scale)

    def steps_in(self, amounts: Floats) -> Designs:
        """Return the nearest whole number of steps in each amount, and at least one."""
        return np.maximum(whole_steps(amounts / self.step + 0.5), 1)

    def filled(self, designs: Designs, share: Floats | float) -> Designs:
        """Return the designs with pallets in this share of each loop's places."""
        sizes = self.sizes(designs)
        sizes[..., self.is_pallets] = share * self.places(sizes)
        return self.nearest(sizes)

    def near(self, j: int, stations: int) -> Flags:
        """Mark the variables within so many stations of variable `j`, and the pallets on any of them."""
        reached = np.arange(len(self)) == j
        for _ in range(stations):
            reached = (self.touches & self.touches[reached].any(axis=0)).any(axis=1)
        reached[self.is_pallets] |= self.places.per_size[:, reached].any(axis=1)
        if self.is_pallets[j]:
            loop = j - np.count_nonzero(~self.is_pallets)
            reached |= self.places.per_size[loop] > 0
        return reached

    def named(self, chosen: ArrayLike) -> str:
        """List the names of the variables for which `chosen` is true, for a message."""
        return listed([f"'{self.names[j]}'" for j in np.flatnonzero(chosen)])

    def described(self, chosen: ArrayLike) -> str:
        """Describe the chosen variables in a phrase such as "the buffer after 'Filler' and the pallets of 'Main'"."""
        buffers = np.logical_and(chosen, ~self.is_pallets)
        pallets = np.logical_and(chosen, self.is_pallets)
        phrases = []
        if buffers.sum() == 1:
            phrases.append(f"the buffer after {self.named(buffers)}")
        elif buffers.any():
            phrases.append(f"the buffers after {self.named(buffers)}")
        if pallets.any():
            phrases.append(f"the pallets of {self.named(pallets)}")
        return " and ".join(phrases)


def _installed_slots(given: Variables) -> Designs:
    """Number each installed size that is allowed and lies between two steps. The others get NO_SLOT."""
    steps = whole_steps((given.installed - given.least) / given.step)
    between = (given.least + steps * given.step < given.installed - ROUNDING) & (steps >= 0)
    return np.where(between & (given.installed <= given.most), steps + 1, NO_SLOT)


def _lowest_design(network: Network, slot: Designs) -> Designs:
    """Return each `min`, except that a buffer with a travel time needs at least one place to travel in."""
    given = network.variables
    travels = ~given.is_pallets & (network.stores.travel > 0)
    steps_to_one_place = -whole_steps(np.minimum(given.least - 1, 0) / given.step)
    steps = np.where(travels, steps_to_one_place, 0)
    past_max = given.least + steps * given.step > given.most
    return np.where(past_max, slot, np.where(steps > slot, steps + 1, steps))
