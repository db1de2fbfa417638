// The goal, and the question that it stands for.

import { shown } from "../controls/binding.js";
import { all, onSubmit, one } from "../browser/dom.js";
import { entries, scenarioToSend } from "../entries/entries.js";
import { runner } from "./runner.js";

export function startGoal() {
  onSubmit(one("#question"), runner(one("#answer"), question));
}

function question() {
  const { goal } = entries;
  const scenario = { ...scenarioToSend(), what_if: undefined }; // so that a new what-if leaves the answer current
  if (goal === "evaluate" || goal === "tradeoff") return [goal, { scenario }];
  return [
    "size",
    { scenario, [goal]: goal === "profit" || (entries[goal] ?? (goal === "total" ? installed() : null)) },
  ];
}

function installed() {
  const { lines, buffer_defaults: defaults } = scenarioToSend();
  const stations = lines.flatMap((line) => line.stations.slice(0, -1));
  return stations.reduce((sum, { buffer }) => sum + (Number(buffer?.size ?? defaults?.size) || 0), 0);
}

export function labelGoal() {
  one('[data-place="total"]').placeholder = `${shown(installed())}, as now`;
  for (const input of all('[data-place="target"], [data-place="budget"]')) {
    input.required = input.dataset.place === entries.goal;
  }
}
