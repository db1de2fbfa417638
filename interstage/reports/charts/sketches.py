"""What a drawing of a line shows."""

from collections.abc import Iterator

from interstage.presenting.figures import amount, given, rough
from interstage.presenting.terms import Terms
from interstage.reports.charts.kinds import Box, Mood, Return, Sketch, Store
from interstage.results.evaluation import LineResult
from scenarios.model.fleet import fleet
from scenarios.model.layout import Layout, downstream, layout
from scenarios.model.scenario import Line
from scenarios.model.stations import Station


def as_described(line: Line, terms: Terms) -> Sketch:
    """From the inputs alone."""
    plan = layout(line)
    boxes = [Box(s.name, list(_roles(s, plan, k))) for k, s in enumerate(line.stations)]
    assembled = {source: n for inputs in plan.inputs if len(inputs) > 1 for source, n in inputs if n > 1}
    stores = [
        Store(
            str(terms.gauges[k].size(buffer.size)),
            filled=0.0 if buffer.size else None,
            conveyor=bool(buffer.per_metre or buffer.travel_time),
            quantity=f"\N{MULTIPLICATION SIGN}{assembled[k]:,}" if k in assembled else "",
        )
        for k, buffer in enumerate(line.buffers)
    ]
    links = [(source, target) for source, fed in enumerate(plan.feeds) for target in fed]
    returns = [
        Return(loop.name, _pallets(loop.pallets.size), _on_the_way(plan, *ends))
        for loop, ends in zip(line.loops, plan.loops, strict=True)
    ]
    return Sketch(line.name, boxes, stores, links, returns)


def _roles(station: Station, plan: Layout, k: int) -> Iterator[str]:
    machines, inputs = len(fleet(station)), plan.inputs[k]
    takes = inputs[0][1] if len(inputs) == 1 else 1
    if machines > 1:
        yield f"{machines} machines"
    if len(inputs) > 1:
        yield "merge" if plan.merges[k] else "assembly"
    if takes == station.makes > 1:
        yield f"batch of {takes:,}"
    elif takes > 1 or station.makes > 1:
        yield f"{takes:,} into {station.makes:,}" if len(inputs) == 1 else f"{station.makes:,} a cycle"
    if station.scrap:
        yield f"{given(100 * station.scrap)}% scrap"


def _on_the_way(plan: Layout, start: int, end: int) -> list[int]:
    return sorted(k for k in downstream(plan.inputs, start) if end in downstream(plan.inputs, k))


def _pallets(number: float, was: float | None = None) -> str:
    told = f"{amount(number)} pallet{'s' * (number != 1)}"
    return told if was in (None, number) else f"{told}, was {amount(was)}"


def as_found(line: LineResult, installed: LineResult, terms: Terms, change: Mood) -> Sketch:
    """With a result's sizes, levels and bottleneck. `change` marks what differs from the `installed` line."""
    sketch = as_described(terms.given, terms) if terms.given else _from_result(line)
    flagged = line.bottleneck.station if line.bottleneck and line.buffers else None
    boxes = [
        Box(box.name, [*_own_rate(station.own_rate, unit, terms.time), *box.details], box.name == flagged)
        for box, station, unit in zip(sketch.boxes, line.stations, terms.units, strict=True)
    ]
    stores = [
        store._replace(
            size=str(gauge.size(new.size)),
            was=f"was {gauge.size(old.size)}" * (new.size != old.size),
            filled=min(max((new.mean_level or 0) / new.size, 0), 1) if new.size else None,
            mood=change if new.size != old.size else "",
        )
        for store, gauge, new, old in zip(
            sketch.stores, terms.gauges, line.buffers, installed.buffers, strict=True
        )
    ]
    returns = [
        back._replace(
            pallets=_pallets(new.pallets, old.pallets), mood=change if new.pallets != old.pallets else ""
        )
        for back, new, old in zip(sketch.returns, line.loops, installed.loops, strict=True)
    ]
    return sketch._replace(boxes=boxes, stores=stores, returns=returns)


def _own_rate(rate: float, unit: str | None, time: str) -> list[str]:
    """On two rows if it has a unit, which would make every station wider."""
    return [str(rough(rate, 4)), f"{unit}/{time}"] if unit else [f"{rough(rate, 4)}/{time}"]


def _from_result(line: LineResult) -> Sketch:
    """All that a result which has lost its scenario knows of the layout."""
    names = [station.name for station in line.stations]
    links = [
        (k, names.index(name)) for k, b in enumerate(line.buffers) for name in b.to or names[k + 1 : k + 2]
    ]
    stores = [Store("", conveyor=bool(b.length or b.travel_time)) for b in line.buffers]
    returns = [Return(loop.name, "", [names.index(loop.start), names.index(loop.to)]) for loop in line.loops]
    return Sketch(line.name, list(map(Box, names)), stores, links, returns)


def explained(sketches: list[Sketch], lines: list[LineResult]) -> list[Sketch]:
    """With a note under the last on how to read them all."""
    buffers = [buffer for line in lines for buffer in line.buffers]
    stores = [store for sketch in sketches for store in sketch.stores]
    told = {
        "Under each station's name is what it makes if never starved or blocked.": True,
        "Above each buffer is its size.": buffers,
        "A flat one is a conveyor.": any(store.conveyor for store in stores),
        "The shading shows how full it is on average.": any(b.mean_level is not None for b in buffers),
        "\N{MULTIPLICATION SIGN} gives how many an assembly takes.": any(store.quantity for store in stores),
        "Empty pallets return along the dashes.": any(sketch.returns for sketch in sketches),
    }
    note = " ".join(text for text, applies in told.items() if applies)
    return [*sketches[:-1], sketches[-1]._replace(note=note)]
