// The scenario's what-ifs: the list, the form that adds one, and their comparison.

import { button, element, onSubmit, one } from "../browser/dom.js";
import { entries, reshape, scenarioToSend, shownLine } from "../entries/entries.js";
import { runner } from "./runner.js";

const percent = (key, factor, most) => ({
  amount: "By how many %",
  valid: { type: "number", step: "any", min: 0, max: most },
  words: (amount) => ` by ${amount}%`,
  change: (station, amount) => ({ scale: { [`${station}.${key}`]: +factor(amount / 100).toPrecision(12) } }),
});
const value = (key, amount) => ({
  amount,
  words: (given) => ` ${given}`,
  change: (station, given) => ({ set: { [`${station}.${key}`]: given } }),
});
const CHANGES = {
  "Shorter stops": percent("mttr", (share) => 1 - share, 99),
  "Fewer stops": percent("mttf", (share) => 1 / (1 - share), 99),
  Faster: percent("rate", (share) => 1 + share, 1000),
  "Next buffer of": value("buffer", "Places"),
  "MTTR of": value("mttr", "Time, such as 3 min"),
  "MTBF of": value("mttf", "Time, such as 2 h"),
  "One more machine": { words: () => "", change: (station) => ({ add_machine: station }) },
};

const form = one("#what-if");
const { station, change, amount, capital, resize } = form.elements;

export function startWhatIfs() {
  change.append(...Object.keys(CHANGES).map((name) => new Option(name)));
  change.addEventListener("change", askAmount);
  askAmount();
  onSubmit(form, add);
  const compare = runner(one("#comparison"), () => ["compare", { scenario: scenarioToSend() }]);
  one("#compare").addEventListener("click", () => {
    const unadded = amount.value || !entries.scenario.what_if?.length;
    if (unadded && !form.reportValidity()) return;
    if (unadded) add();
    compare();
  });
}

function askAmount() {
  const chosen = CHANGES[change.value];
  one("#amount-label").textContent = chosen.amount ?? "";
  amount.parentElement.hidden = amount.disabled = !chosen.amount;
  Object.assign(amount, { type: "text", value: "" }, chosen.valid);
}

function add() {
  const { scenario } = entries;
  const chosen = CHANGES[change.value];
  const path = scenario.lines.length > 1 ? `${shownLine().name ?? "Line"}.${station.value}` : station.value;
  const what =
    change.value.replace(/^.(?=[a-z])/, (first) => first.toLowerCase()) + chosen.words(amount.value);
  const name = `${path}: ${what}${resize.checked ? ", buffers sized anew" : ""}`;
  const made = {
    name,
    ...chosen.change(path, amount.value),
    capital: capital.value || 0,
    resize: resize.checked,
  };
  reshape(
    () => (scenario.what_if = [...(scenario.what_if ?? []).filter((other) => other.name !== name), made]),
  );
  amount.value = capital.value = "";
}

export function drawWhatIfs() {
  const whatIfs = entries.scenario.what_if ?? [];
  const item = ({ name, capital: cost }, index) => {
    const remove = () => {
      reshape(() => whatIfs.splice(index, 1));
      station.focus();
    };
    const price = cost && element("span", { class: "hint" }, `costs ${cost.toLocaleString("en")}`);
    const attributes = { "aria-label": `Remove ${name}`, "data-place": `scenario.what_if.${index}` };
    return element("li", {}, element("span", {}, name), price, button("✕", remove, attributes));
  };
  one("#what-ifs").replaceChildren(...whatIfs.map(item));
}

export function labelWhatIfs() {
  const chosen = station.value;
  const names = shownLine()
    .stations.map(({ name }) => name?.trim())
    .filter(Boolean);
  station.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
}
