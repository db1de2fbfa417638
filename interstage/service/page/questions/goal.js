// The goal, and the question that it stands for.

import { Failure } from "../browser/api.js";
import { all, fill, onSubmit, one } from "../browser/dom.js";
import { field } from "../controls/fields.js";
import { entries, write } from "../entries/entries.js";
import { AMOUNTS, CERTAINTY, COMPUTING, CURVE, HEADING } from "../entries/keywords.js";
import { scenarioToSend } from "../entries/sending.js";
import { Runner } from "./runner.js";

const NEEDED_FOR_PROFIT = ["margin", "hours_per_year", "years"];

/** The goal that the user chose. Until then, as on the command line: profit if there are earnings, else the split. */
function goal() {
  if (entries.goal) return entries.goal;
  const { economics, lines } = entries.scenario;
  if (economics || lines.some((line) => line.economics)) return "profit";
  return "total";
}

export function startGoal() {
  const runner = new Runner("answer", questionForGoal);
  onSubmit(one("#question"), () => runner.start());
  one("#goals").addEventListener("change", ({ target }) => {
    if (target.name === "goal") write("goal", target.value);
  });
  document.addEventListener("keydown", (event) => {
    const isShortcut = event.key === "Enter" && (event.ctrlKey || event.metaKey);
    if (!isShortcut || one("dialog[open]")) return;
    event.preventDefault();
    runner.start({ stay: true });
  });
}

/** The question's name and its own keywords. Throws a `Failure` if the goal needs an entry that is empty. */
function questionForGoal() {
  const chosen = goal();
  const scenario = { ...scenarioToSend(), what_if: undefined }; // so that a new what-if leaves the answer current
  if (chosen === "evaluate" || chosen === "tradeoff") return { question: chosen, keywords: { scenario } };
  if (chosen === "profit") {
    const missing = missingEconomics(scenario);
    if (missing.length) throw missingEntries(missing, "Needed for profit.");
    return { question: "size", keywords: { scenario, profit: true } };
  }
  let amount = entries[chosen];
  if (chosen === "total") amount ??= "installed";
  if (amount === undefined) throw missingEntries([[chosen]], "Needed for this goal.");
  return { question: "size", keywords: { scenario, [chosen]: amount } };
}

/** The places of the figures that profit needs, and that some line lacks. */
function missingEconomics({ economics, lines }) {
  const isMissing = (key) => lines.some((line) => (line.economics?.[key] ?? economics?.[key]) === undefined);
  return NEEDED_FOR_PROFIT.filter(isMissing).map((key) => ["scenario", "economics", key]);
}

function missingEntries(places, words) {
  const problems = places.map((place) => ({ place, reason: [words] }));
  return new Failure({ error: "input", problems });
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
