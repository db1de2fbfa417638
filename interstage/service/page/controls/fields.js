// The control for a key, by its kind.

import { element, labelled, select } from "../browser/dom.js";
import { entries, put, reshape, shownLine, valueAt } from "../entries/entries.js";
import { KEYS, NUMBERS, unitOf } from "../entries/keys.js";
import { shown } from "../entries/numbers.js";
import { isGroup } from "../entries/places.js";

const CV = { label: "Its CV", hint: "Standard deviation over mean", start: 1 };
const PARAMETERS = {
  gamma: CV,
  lognormal: CV,
  weibull: { label: "Its shape", hint: "Above 1 for wear, below 1 for stops in bursts", start: 2 },
  erlang: { label: "Its phases", start: 2 },
  samples: { label: "Lengths observed", hint: "Such as 2; 3.5; 40 s", start: [] },
};
const NO_CREW = "none";

export const hasField = ({ kind }) => ["text", "choice", "shape", "crew", ...NUMBERS].includes(kind);

export function input(place, { kind, otherwise, needed }, attributes = {}) {
  return element("input", {
    "data-place": place,
    "data-kind": kind,
    "data-needed": needed,
    placeholder: otherwise !== undefined && shown(otherwise),
    autocomplete: "off",
    spellcheck: "false",
    ...attributes,
  });
}

/** `key` is an entry of `KEYS`, perhaps with `otherwise`: what holds while it is empty. */
export function field(place, key) {
  if (key.kind === "shape") return shapeFields(place, key);
  const unit = unitOf(key, entries.scenario.time_unit);
  const control = { choice, crew, list }[key.kind] ?? input;
  return labelled(key.label + (unit && ` (${unit})`), control(place, key), key.hint);
}

/** The fields of one part of the scenario, at `place`. With no `keys`: all that have a plain control. */
export function fields(place, part, keys = Object.keys(KEYS[part]), more = () => ({})) {
  return keys
    .filter((key) => hasField(KEYS[part][key]))
    .map((key) => field(`${place}.${key}`, { ...KEYS[part][key], ...more(key) }));
}

function choice(place, { choices, otherwise, needed }) {
  const options = Object.entries(choices).map(([value, words]) => new Option(words, value));
  const unset = !needed && new Option(otherwise ?? "Default", "");
  return element("select", { "data-place": place, "data-kind": "choice" }, unset, options);
}

function crew(place, key) {
  const names = Object.keys(shownLine().crews ?? {}).map((name) => [name, name]);
  const none = "None: repair starts at once";
  const choices = Object.fromEntries(key.otherwise || key.needed ? [...names, [NO_CREW, none]] : names);
  return choice(place, { ...key, otherwise: key.otherwise ?? none, choices });
}

const list = (place) => element("textarea", { "data-place": place, "data-kind": "list", rows: 1 });

export const shapeName = (written) => (isGroup(written) ? Object.keys(written)[0] : written);

function shapeFields(place, { label, hint, choices, otherwise, needed }) {
  const name = shapeName(valueAt(place));
  const options = Object.entries(choices);
  if (!needed) options.unshift([undefined, otherwise ?? "Default"]);
  const choose = (chosen) => {
    const start = PARAMETERS[chosen]?.start;
    reshape(() => put(place, start ? { [chosen]: structuredClone(start) } : chosen));
  };
  const shape = labelled(label, select(options, name, choose, { "data-place": place }), hint);
  if (!PARAMETERS[name]) return shape;
  const at = `${place}.${name}`;
  const control = name === "samples" ? list(at) : input(at, { kind: "number", needed: true });
  return [shape, labelled(PARAMETERS[name].label, control, PARAMETERS[name].hint)];
}

/** An entry in a few words. */
export function inWords(value, { kind, choices }) {
  if (kind === "choice") return choices[value] ?? value;
  if (NUMBERS.includes(kind)) {
    const unit = !Number.isNaN(Number(value)) && unitOf({ kind }, entries.scenario.time_unit);
    return shown(value, kind) + (unit ? ` ${unit}` : "");
  }
  if (kind !== "shape") return String(value);
  const name = shapeName(value);
  if (name === "samples") return `${value.samples.length} observed`;
  return isGroup(value) ? `${name} ${shown(value[name])}` : name;
}
