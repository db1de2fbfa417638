// The goal, and the question that it stands for.

import { Failure } from "../browser/api.js";
import { all, fill, onSubmit, one } from "../browser/dom.js";
import { field } from "../controls/fields.js";
import { entries, write } from "../entries/entries.js";
import { AMOUNTS, CERTAINTY, COMPUTING, CURVE, HEADING } from "../entries/keywords.js";
import { scenarioToSend } from "../entries/sending.js";
import { Runner } from "./runner.js";

const FOR_PROFIT = ["margin", "hours_per_year", "years"];

/** As on the command line: the most profit once there is money to reckon with, else the best split of what is there. */
function goal() {
  const { economics, lines } = entries.scenario;
  return entries.goal ?? (economics || lines.some((line) => line.economics) ? "profit" : "total");
}

export function startGoal() {
  const runner = new Runner("answer", question);
  onSubmit(one("#question"), () => runner.start());
  one("#goals").addEventListener(
    "change",
    ({ target }) => target.name === "goal" && write("goal", target.value),
  );
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || one("dialog[open]")) return;
    event.preventDefault();
    runner.start({ stay: true });
  });
}

function question() {
  const chosen = goal();
  const scenario = { ...scenarioToSend(), what_if: undefined }; // so that a new what-if leaves the answer current
  if (chosen === "evaluate" || chosen === "tradeoff") return [chosen, { scenario }];
  if (chosen === "profit") {
    need(missingMoney(scenario), "Needed for profit.");
    return ["size", { scenario, profit: true }];
  }
  if (entries[chosen] !== undefined) return ["size", { scenario, [chosen]: entries[chosen] }];
  need(chosen === "total" ? [] : [[chosen]], "Needed for this goal.");
  return ["size", { scenario, total: "installed" }];
}

function missingMoney({ economics, lines }) {
  const lacks = (key) => lines.some((line) => (line.economics?.[key] ?? economics?.[key]) === undefined);
  return FOR_PROFIT.filter(lacks).map((key) => ["scenario", "economics", key]);
}

function need(places, words) {
  const problems = places.map((place) => ({ place, reason: [words] }));
  if (problems.length) throw new Failure({ error: "input", problems });
}

export function drawGoal() {
  const fieldsOf = (table) => Object.entries(table).map(([key, entry]) => field(key, entry));
  for (const [key, entry] of Object.entries(AMOUNTS)) fill(one(`[data-goal="${key}"]`), field(key, entry));
  fill(one('[data-goal="tradeoff"]'), fieldsOf(CURVE));
  fill(one("#certainty"), fieldsOf(CERTAINTY));
  fill(one("#heading"), fieldsOf(HEADING));
  fill(one("#computing"), fieldsOf(COMPUTING));
}

export function labelGoal() {
  for (const radio of all('[name="goal"]')) radio.checked = radio.value === goal();
}
