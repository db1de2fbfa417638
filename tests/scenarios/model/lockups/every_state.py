"""Whether a small line of parts can lock up, by visiting every state that the rules allow in any order of events."""

from itertools import islice

from scenarios.model.layout import layout


def can_lock_up(line, design):
    plan, n = layout(line), len(line.stations)
    sizes, pallets = design[: n - 1], design[n - 1 :]
    room = [
        *sizes,
        *(
            p if loop.back.size is None else loop.back.size
            for p, loop in zip(pallets, line.loops, strict=True)
        ),
    ]
    needs, gives = [], []  # for each machine: (stores that will do, units), and (store, units)
    for i, station in enumerate(line.stations):
        need = [((j,), units) for j, units in plan.inputs[i]]
        need = [(tuple(j for j, _ in plan.inputs[i]), 1)] if plan.merges[i] else need
        need += [((n - 1 + k,), 1) for k, ends in enumerate(plan.loops) if ends[0] == i]
        give = []
        if i < n - 1:
            give.append((i, station.makes))
        give += [(n - 1 + k, 1) for k, ends in enumerate(plan.loops) if ends[1] == i]
        needs += [need] * station.count
        gives += [give] * station.count
    owner = [i for i, station in enumerate(line.stations) for _ in range(station.count)]

    def collecting(m):
        return m, "in", tuple(units for _, units in needs[m])

    def first(machines, side, store):
        """The machine that has waited longest for a unit from `store`, or a place in it, and which entry that is."""
        for at, (m, phase, left) in enumerate(machines):
            for e, (stores, _) in enumerate(needs[m] if side == "in" else gives[m]):
                if phase == side and left[e] and store in (stores if side == "in" else (stores,)):
                    return at, e
        return None

    def less(machines, at, e):
        m, phase, left = machines[at]
        return (*machines[:at], (m, phase, (*left[:e], left[e] - 1, *left[e + 1 :])), *machines[at + 1 :])

    def moves(machines, levels):
        for at, (m, phase, left) in enumerate(machines):
            if not any(left):
                new = (m, "out", tuple(units for _, units in gives[m])) if phase == "in" else collecting(m)
                yield (*machines[:at], *machines[at + 1 :], new), levels
        for store, level in enumerate(levels):
            taker, giver = first(machines, "in", store), first(machines, "out", store)
            if taker and level:
                yield less(machines, *taker), (*levels[:store], level - 1, *levels[store + 1 :])
            if giver and level < room[store]:
                yield less(machines, *giver), (*levels[:store], level + 1, *levels[store + 1 :])
            if giver and taker and not level:
                yield less(less(machines, *giver), *taker), levels

    def standard(machines, levels):
        """Only the order among rivals matters, and a station's machines are alike."""
        rivals = [min([i, *(plan.feeds[j][0] for j, _ in plan.inputs[i])]) for i in owner]
        alike = [(owner.index(owner[m]), phase, left) for m, phase, left in machines]
        return tuple(sorted(alike, key=lambda each: (each[1], rivals[each[0]]))), levels

    # Pallets that the return has no room for join it as soon as there is.
    todo = [standard(tuple(map(collecting, range(len(owner)))), (*[0] * (n - 1), *pallets))]
    seen = set(todo)
    while todo:
        # Without legs no event can prevent another, so one order of events stands for all.
        following = [
            standard(*state) for state in islice(moves(*todo.pop()), None if any(plan.merges) else 1)
        ]
        if not following:
            return True
        todo += [state for state in set(following) if state not in seen]
        seen.update(following)
    return False
