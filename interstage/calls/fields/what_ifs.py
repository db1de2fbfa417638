"""Fills in the result of a what-if from its outcome on each line."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from interstage.calls.fields.lines import investment_fields, line_result
from interstage.results.comparison import Swept, WhatIfResult
from interstage.results.evaluation import LineResult
from optimizer.studies import returns
from optimizer.studies.compare import Outcome
from optimizer.uncertainty.designs import MeasuredLine
from optimizer.uncertainty.figures import stated_by
from optimizer.uncertainty.line import Change
from scenarios.errors import listed
from scenarios.model.scenario import Line, Scenario
from scenarios.what_ifs.variants import Variant

# What a line's equipment leaves out: its money, and the sizes that a search may choose.
_NOT_EQUIPMENT: dict[str, Any] = {
    "economics": True,
    "stations": {"__all__": {"buffer": {"size", "min", "max", "step", "cost", "fixed_cost", "holding_cost"}}},
    "loops": {"__all__": {"pallets"}},
}


@dataclass(frozen=True)
class WhatIfOutcomes:
    """Each line's outcome under one what-if, beside its outcome as it is."""

    variant: Variant
    changed: list[Outcome]
    current: list[Outcome]

    def changes(self, base: Scenario) -> list[Change]:
        """Return each line's change. The what-if's own capital is split evenly among the lines that it touches."""
        charged = [outcome.touched for outcome in self.changed]
        if not any(charged):
            charged = [True for _ in self.changed]
        stated = stated_by(self.variant, base)
        changes = []
        for index, (new, old) in enumerate(zip(self.changed, self.current, strict=True)):
            capital = new.capital
            if charged[index]:
                capital += self.variant.what_if.capital / sum(charged)
            gained = returns.returns(new.job, new.measured, old.measured, capital, before=old.job)
            stated_here = [target for target in stated if target.line == index]
            changes.append(Change(design_of(new), gained, stated_here))
        return changes

    def result(self, changes: list[Change]) -> WhatIfResult:
        """Make the what-if's result, which has no rank and no ranges yet."""
        lines = [
            line_result(outcome.job, outcome.sizes, outcome.measured, change.returns.capital)
            for outcome, change in zip(self.changed, changes, strict=True)
        ]
        gained = returns.together([change.returns for change in changes])
        descriptions = list(self.variant.changes)
        if self.variant.what_if.resize:
            descriptions.append("buffers sized anew")
        return WhatIfResult(
            **investment_fields(gained._replace(unpriced=self.unpriced())),
            **plant_sums(lines),
            name=self.variant.name,
            rank=0,
            changes=descriptions,
            sweep=self._swept(),
            buffer_capital=math.fsum(outcome.capital for outcome in self.changed),
            lines=lines,
        )

    def unpriced(self) -> tuple[str, ...]:
        """Name what has no price: changed equipment with no `capital`, and growing storage with no cost."""
        what_if = self.variant.what_if
        if what_if.priced:
            return ()
        phrases = []
        pairs = zip(self.changed, self.current, strict=True)
        if any(_equipment(new.job.line) != _equipment(old.job.line) for new, old in pairs):
            phrases.append(f"the what-if '{what_if.name}'")
        for outcome in self.changed:
            phrases += outcome.unpriced
        return tuple(dict.fromkeys(phrases))

    def sizes_past_max(self) -> Iterator[str]:
        """Yield a warning for each buffer or loop that the what-if takes past its max."""
        for outcome in self.changed:
            if not outcome.touched:
                continue
            space = outcome.job.space
            for variable in np.flatnonzero(outcome.sizes > space.most):
                subject = space.described(np.arange(len(outcome.sizes)) == variable)
                if space.is_pallets[variable]:
                    yield f"What-if '{self.variant.name}': {subject} are more than their max."
                else:
                    yield f"What-if '{self.variant.name}': {subject} is larger than its max."

    def _swept(self) -> Swept | None:
        what_if = self.variant.what_if
        if what_if.sweep is None or self.variant.value is None:
            return None
        return Swept(
            what_if=what_if.name, field=what_if.sweep.field, value=self.variant.value, unit=self.variant.unit
        )


def what_if_warnings(what_ifs: Sequence[WhatIfOutcomes], current: list[Outcome]) -> list[str]:
    """Warn of sizes past their max and, where the ranking is by money, of what has no price."""
    warnings: list[str] = []
    unpriced: list[str] = []
    for what_if in what_ifs:
        warnings += what_if.sizes_past_max()
        unpriced += what_if.unpriced()
    if unpriced and all(outcome.job.money for outcome in current):
        warnings.append(
            f"No price is given for {listed(list(dict.fromkeys(unpriced)))}. What has no price is ranked as if it "
            "were free. Give each what-if its capital and each buffer its cost, or 0 if it really is free."
        )
    return warnings


def plant_sums(lines: list[LineResult]) -> dict[str, Any]:
    """Return the fields that sum the lines' throughput and profit."""
    return {
        "throughput": math.fsum(line.throughput for line in lines),
        "ci95": returns.width(line.ci95 for line in lines),
        "profit": returns.total(line.profit for line in lines),
    }


def design_of(outcome: Outcome) -> MeasuredLine:
    return MeasuredLine(outcome.job, outcome.sizes, outcome.measured)


def _equipment(line: Line) -> dict[str, Any]:
    return line.model_dump(exclude=_NOT_EQUIPMENT)
