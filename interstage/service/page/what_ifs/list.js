// The scenario's what-ifs, each a line that unfolds into its changes.

import { button, element, fill, labelled, one, select } from "../browser/dom.js";
import { field } from "../controls/fields.js";
import { entries, put, reshape } from "../entries/entries.js";
import { NUMBERS } from "../entries/keys.js";
import { asList } from "../entries/names.js";
import { formatNumber } from "../entries/numbers.js";
import { isGroup, placeOf } from "../entries/places.js";
import { figuresByPath } from "./subjects.js";

const RESIZE = [
  [undefined, "Stay as they are"],
  [true, "Sized anew"],
  ["profit", "Sized anew for profit"],
  ["total", "Split anew, at the same total"],
];

const unfolded = new WeakSet(); // the what-ifs whose changes are in view

const whatIfs = () => entries.scenario.what_if ?? [];
const fixedText = (words) => element("p", { class: "field wide" }, words);

export function drawWhatIfs() {
  const figures = figuresByPath();
  const items = whatIfs().map((whatIf, index) => whatIfItem(whatIf, index, figures));
  fill(one("#what-ifs"), items);
}

/** Update each what-if's title, which follows its name and its cost as they are typed. */
export function labelWhatIfs() {
  for (const [index, { name, capital }] of whatIfs().entries()) {
    const summary = one("summary", one("#what-ifs").children[index]);
    fill(summary, name ?? `What-if ${index + 1}`);
    if (capital !== undefined)
      summary.append(element("span", { class: "hint" }, `costs ${formatNumber(capital)}`));
  }
}

function whatIfItem(whatIf, index, figures) {
  const place = `scenario.what_if.${index}`;
  const remove = () => {
    reshape(() => entries.scenario.what_if.splice(index, 1), "removing the what-if");
    one("#what-if select").focus();
  };
  const chooseResize = (resize) => reshape(() => put(`${place}.resize`, resize));
  const resize = select(RESIZE, whatIf.resize || undefined, chooseResize, {
    "data-place": `${place}.resize`,
  });
  const general = [
    field(`${place}.name`, { label: "Name", kind: "text" }),
    field(`${place}.capital`, { label: "What it costs", kind: "money" }),
    labelled("The buffers", resize),
  ];
  const ontoggle = ({ target }) => {
    if (target.open) unfolded.add(whatIf);
    else unfolded.delete(whatIf);
  };
  return element(
    "li",
    {},
    element(
      "details",
      { open: unfolded.has(whatIf), ontoggle },
      element("summary"),
      element("div", { class: "fields" }, general),
      changeRows(whatIf, place, figures),
    ),
    button("✕", remove, { class: "remove", "aria-label": `Remove what-if ${index + 1}` }),
  );
}

/** A row for each change that a what-if makes. */
function changeRows(whatIf, place, figures) {
  const figureAt = (path) => figures.get(path) ?? { label: path, kind: "number" };
  const rows = [];
  for (const [path, value] of Object.entries(whatIf.set ?? {})) {
    const at = `${place}.set.${placeOf(path)}`;
    const figure = figureAt(path);
    rows.push(changeRow(figure.label, setField(at, figure, value), () => put(at, undefined)));
  }
  for (const path of Object.keys(whatIf.scale ?? {})) {
    const at = `${place}.scale.${placeOf(path)}`;
    const { label } = figureAt(path);
    const factor = field(at, { label: `${label}, times`, kind: "number", needed: true });
    rows.push(changeRow(label, factor, () => put(at, undefined)));
  }
  const stations = asList(whatIf.add_machine);
  for (const [index, name] of stations.entries()) {
    const others = stations.toSpliced(index, 1);
    const remove = () => put(`${place}.add_machine`, others.length ? others : undefined);
    rows.push(changeRow(name, fixedText(`${name}: one more machine`), remove));
  }
  if (whatIf.sweep) {
    const fields = sweepFields(`${place}.sweep`, whatIf.sweep, figureAt(whatIf.sweep.field));
    rows.push(changeRow("the sweep", fields, () => delete whatIf.sweep));
  }
  return rows;
}

function changeRow(name, content, remove) {
  return element(
    "div",
    { class: "change" },
    element("div", { class: "fields" }, content),
    button("✕", () => reshape(remove), { class: "remove", "aria-label": `Take out ${name}` }),
  );
}

/** The field for a figure that a what-if sets, or a text where its value cannot be edited. */
function setField(place, figure, value) {
  if (value === null && figure.id === "people") return fixedText(`${figure.label}: never too few`);
  if (value === null) return fixedText(`${figure.label}: taken away`);
  // A file may set a whole group at once, such as a list of failure modes.
  const setsGroup = isGroup(value) && !value.typed && NUMBERS.includes(figure.kind);
  if (setsGroup) return fixedText(`${figure.label}: ${JSON.stringify(value)}`);
  return field(place, { ...figure, needed: true });
}

function sweepFields(place, sweep, figure) {
  if (sweep.values) return field(`${place}.values`, { label: `${figure.label}, through`, kind: "list" });
  return [
    field(`${place}.from`, { ...figure, label: `${figure.label}, from`, needed: true }),
    field(`${place}.to`, { ...figure, label: "To", needed: true }),
    field(`${place}.steps`, { label: "Points", kind: "count", otherwise: 5 }),
  ];
}
