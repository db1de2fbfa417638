// The scenario's what-ifs, each a line that unfolds into its changes.

import { button, element, fill, labelled, one, select } from "../browser/dom.js";
import { field } from "../controls/fields.js";
import { entries, put, reshape } from "../entries/entries.js";
import { NUMBERS } from "../entries/keys.js";
import { asList } from "../entries/names.js";
import { shown } from "../entries/numbers.js";
import { isGroup, placeOf } from "../entries/places.js";
import { figuresByPath } from "./subjects.js";

const RESIZE = [
  [undefined, "Stay as they are"],
  [true, "Sized anew"],
  ["profit", "Sized anew for profit"],
  ["total", "Split anew, at the same total"],
];

const unfolded = new WeakSet();

export function drawWhatIfs() {
  const figures = figuresByPath();
  fill(
    one("#what-ifs"),
    (entries.scenario.what_if ?? []).map((whatIf, index) => item(whatIf, index, figures)),
  );
}

export function labelWhatIfs() {
  (entries.scenario.what_if ?? []).forEach(({ name, capital }, index) => {
    const price = capital !== undefined && element("span", { class: "hint" }, `costs ${shown(capital)}`);
    fill(one("summary", one("#what-ifs").children[index]), name ?? `What-if ${index + 1}`, price);
  });
}

function item(whatIf, index, figures) {
  const place = `scenario.what_if.${index}`;
  const remove = () => {
    reshape(() => entries.scenario.what_if.splice(index, 1), "removing the what-if");
    one("#what-if select").focus();
  };
  const resize = select(
    RESIZE,
    whatIf.resize || undefined,
    (how) => reshape(() => put(`${place}.resize`, how)),
    {
      "data-place": `${place}.resize`,
    },
  );
  const general = [
    field(`${place}.name`, { label: "Name", kind: "text" }),
    field(`${place}.capital`, { label: "What it costs", kind: "money" }),
    labelled("The buffers", resize),
  ];
  const ontoggle = ({ target }) => (target.open ? unfolded.add(whatIf) : unfolded.delete(whatIf));
  return element(
    "li",
    {},
    element(
      "details",
      { open: unfolded.has(whatIf), ontoggle },
      element("summary"),
      element("div", { class: "fields" }, general),
      changesOf(whatIf, place, figures),
    ),
    button("✕", remove, { class: "remove", "aria-label": `Remove what-if ${index + 1}` }),
  );
}

function changesOf(whatIf, place, figures) {
  const figureAt = (path) => figures.get(path) ?? { label: path, kind: "number" };
  const row = (words, remove, ...content) =>
    element(
      "div",
      { class: "change" },
      element("div", { class: "fields" }, content),
      button("✕", () => reshape(remove), { class: "remove", "aria-label": `Take out ${words}` }),
    );
  const entry = (key, made) =>
    Object.entries(whatIf[key] ?? {}).map(([path, value]) => {
      const at = `${place}.${key}.${placeOf(path)}`;
      return row(figureAt(path).label, () => put(at, undefined), made(at, figureAt(path), value));
    });
  const machines = asList(whatIf.add_machine);
  const without = (index) => () => put(`${place}.add_machine`, machines[1] && machines.toSpliced(index, 1));
  return [
    entry("set", setField),
    entry("scale", (at, { label }) => field(at, { label: `${label}, times`, kind: "number", needed: true })),
    machines.map((name, index) => row(name, without(index), told(`${name}: one more machine`))),
    whatIf.sweep &&
      row(
        "the sweep",
        () => delete whatIf.sweep,
        sweepFields(`${place}.sweep`, whatIf.sweep, figureAt(whatIf.sweep.field)),
      ),
  ];
}

const told = (words) => element("p", { class: "field wide" }, words);

/** A file may set a whole group at once, such as a list of failure modes. That is shown, and kept. */
function setField(place, figure, value) {
  if (value === null)
    return told(`${figure.label}: ${figure.id === "people" ? "never too few" : "taken away"}`);
  const whole = isGroup(value) && !value.typed && NUMBERS.includes(figure.kind);
  return whole
    ? told(`${figure.label}: ${JSON.stringify(value)}`)
    : field(place, { ...figure, needed: true });
}

function sweepFields(place, sweep, figure) {
  if (sweep.values) return field(`${place}.values`, { label: `${figure.label}, through`, kind: "list" });
  return [
    field(`${place}.from`, { ...figure, label: `${figure.label}, from`, needed: true }),
    field(`${place}.to`, { ...figure, label: "To", needed: true }),
    field(`${place}.steps`, { label: "Points", kind: "count", otherwise: 5 }),
  ];
}
