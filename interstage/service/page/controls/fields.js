// The control for a key, by its kind.

import { element, labelled, select } from "../browser/dom.js";
import { entries, put, reshape, shownLine, valueAt } from "../entries/entries.js";
import { KEYS, NUMBERS, labelWithUnit, unitOf } from "../entries/keys.js";
import { formatNumber } from "../entries/numbers.js";
import { isGroup } from "../entries/places.js";

// The parameter of each distribution that has one, with the value at which it starts.
const CV = { label: "Its CV", hint: "Standard deviation over mean", start: 1 };
const PARAMETERS = {
  gamma: CV,
  lognormal: CV,
  weibull: { label: "Its shape", hint: "Above 1 for wear, below 1 for stops in bursts", start: 2 },
  erlang: { label: "Its phases", start: 2 },
  samples: { label: "Lengths observed", hint: "Such as 2; 3.5; 40 s", start: [] },
};
const NO_CREW = "none";

/** Whether a key has a plain control. The others hold lists or groups of keys. */
export const hasField = ({ kind }) => ["text", "choice", "shape", "crew", ...NUMBERS].includes(kind);

/** A text box that is bound to the entry at `place`. */
export function input(place, { kind, otherwise, needed }, attributes = {}) {
  return element("input", {
    "data-place": place,
    "data-kind": kind,
    "data-needed": needed,
    placeholder: formatNumber(otherwise),
    autocomplete: "off",
    spellcheck: "false",
    ...attributes,
  });
}

/** A control with its label. `key` is an entry of `KEYS`, perhaps with `needed`: it may not be left empty. */
export function field(place, key) {
  if (key.kind === "shape") return shapeFields(place, key);
  return labelled(labelWithUnit(key, entries.scenario.time_unit), controlFor(place, key), key.hint);
}

/** The fields of one part of the scenario, at `place`: those of `keys`, or else all. `overrides` apply to each. */
export function fields(place, part, keys = Object.keys(KEYS[part]), overrides = {}) {
  return keys
    .filter((key) => hasField(KEYS[part][key]))
    .map((key) => field(`${place}.${key}`, { ...KEYS[part][key], ...overrides }));
}

function controlFor(place, key) {
  if (key.kind === "choice") return choiceSelect(place, key);
  if (key.kind === "crew") return crewSelect(place, key);
  if (key.kind === "list") return listInput(place);
  return input(place, key);
}

function choiceSelect(place, { choices, otherwise, needed }) {
  const options = Object.entries(choices).map(([value, words]) => new Option(words, value));
  if (!needed) options.unshift(new Option(otherwise ?? "Default", ""));
  return element("select", { "data-place": place, "data-kind": "choice" }, options);
}

function crewSelect(place, key) {
  const noCrewLabel = "None: repair starts at once";
  const options = Object.keys(shownLine().crews ?? {}).map((name) => [name, name]);
  // Where leaving it empty means something else, having no crew needs an option of its own.
  if (key.otherwise || key.needed) options.push([NO_CREW, noCrewLabel]);
  const choices = Object.fromEntries(options);
  return choiceSelect(place, { ...key, otherwise: key.otherwise ?? noCrewLabel, choices });
}

const listInput = (place) => element("textarea", { "data-place": place, "data-kind": "list", rows: 1 });

/** A distribution is written as its name, or as {name: parameter}. */
function shapeName(written) {
  if (isGroup(written)) return Object.keys(written)[0];
  return written;
}

/** The choice of a distribution, and its parameter if it has one. */
function shapeFields(place, { label, hint, choices, otherwise, needed }) {
  const name = shapeName(valueAt(place));
  const options = Object.entries(choices);
  if (!needed) options.unshift([undefined, otherwise ?? "Default"]);
  const choose = (chosen) => {
    let written = chosen;
    if (PARAMETERS[chosen]) written = { [chosen]: structuredClone(PARAMETERS[chosen].start) };
    reshape(() => put(place, written));
  };
  const shape = labelled(label, select(options, name, choose, { "data-place": place }), hint);
  const parameter = PARAMETERS[name];
  if (!parameter) return shape;
  const kind = name === "samples" ? "list" : "number";
  const control = controlFor(`${place}.${name}`, { kind, needed: true });
  return [shape, labelled(parameter.label, control, parameter.hint)];
}

/** An entry in a few words. */
export function inWords(value, { kind, choices }) {
  if (kind === "choice") return choices[value] ?? value;
  if (kind === "shape") return shapeInWords(value);
  if (!NUMBERS.includes(kind)) return String(value);
  const unit = unitOf({ kind }, entries.scenario.time_unit);
  const isBareNumber = !Number.isNaN(Number(value));
  if (isBareNumber && unit) return `${formatNumber(value, kind)} ${unit}`;
  return formatNumber(value, kind);
}

function shapeInWords(written) {
  const name = shapeName(written);
  if (name === "samples") return `${written.samples.length} observed`;
  if (isGroup(written)) return `${name} ${formatNumber(written[name])}`;
  return name;
}
