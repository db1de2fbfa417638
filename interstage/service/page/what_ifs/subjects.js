// What a what-if can change. A subject is a station, one of its parts, a crew, a loop or the money.
// Each of its figures is an entry of `KEYS` with the `path` that names it in a what-if.

import { hasField } from "../controls/fields.js";
import { entries, lineName } from "../entries/entries.js";
import { KEYS } from "../entries/keys.js";

const FIXED = ["name", "unit", "to", "stops", "mtbf", "mttf_basis", "logged_downtime"]; // They are no change to a plant.

const figuresOf = (part, prefix, idPrefix = "") =>
  Object.entries(KEYS[part])
    .map(([key, entry]) => [key, key === "takes" ? { ...entry, kind: "count" } : entry])
    .filter(([key, entry]) => hasField(entry) && !FIXED.includes(key))
    .map(([key, entry]) => ({ ...entry, id: idPrefix + key, path: `${prefix}.${key}` }));

function station(label, path, part, last) {
  const buffer = last ? [] : figuresOf("buffer", `${path}.buffer`, "buffer.");
  const own = { label, path, part, kind: "station", figures: [...figuresOf("station", path), ...buffer] };
  return [own, ...listed(own)];
}

function listed(owner) {
  return Object.entries({ machines: "machine", failure_modes: "mode" }).flatMap(([list, kind]) =>
    (owner.part[list] ?? []).flatMap((part, index) => {
      const name = part.name ?? index + 1;
      const path = `${owner.path}.${list}.${name}`;
      const own = { label: `${owner.label}, ${name}`, path, part, kind, figures: figuresOf(kind, path) };
      return [own, ...listed(own)];
    }),
  );
}

/** With `qualified`, each path starts with the line's name, as it must where there are several lines. */
export function subjectsOf(line, qualified = entries.scenario.lines.length > 1) {
  const prefix = qualified ? `${lineName(line)}.` : "";
  const named = (words) =>
    (entries.scenario.lines.length > 1 && qualified ? `${lineName(line)}, ` : "") + words;
  const stations = line.stations.filter(({ name }) => name);
  const crew = (name) => {
    const people = { id: "people", label: "People", kind: "count", path: `${prefix}crews.${name}` };
    return { label: named(`${name} (crew)`), part: line.crews[name], kind: "crew", figures: [people] };
  };
  const loop = ({ name = "Pallets" }) => {
    const path = `${prefix}loops.${name}`;
    const figures = [
      ...figuresOf("pallets", `${path}.pallets`, "pallets."),
      ...figuresOf("return", `${path}.return`),
    ];
    return { label: named(`${name} (loop)`), kind: "loop", figures };
  };
  const whole = figuresOf("line", lineName(line)).filter(({ id }) => ["flow", "failures"].includes(id));
  return [
    ...stations.flatMap((part) =>
      station(named(part.name), prefix + part.name, part, part === stations.at(-1)),
    ),
    ...station(named("Every station"), `${prefix}*`, {}).map((each) => ({ ...each, kind: "all" })),
    ...Object.keys(line.crews ?? {}).map(crew),
    ...(line.loops ?? []).map(loop),
    { label: named("Earnings"), kind: "money", figures: figuresOf("economics", `${prefix}economics`) },
    { label: named("The line"), kind: "line", figures: whole },
  ];
}

/** Every figure by its path, in each way that a file may write it, with its subject's name in its label. */
export function figuresByPath() {
  const subjects = entries.scenario.lines.flatMap((line) => [
    ...subjectsOf(line, false),
    ...subjectsOf(line, true),
  ]);
  const found = new Map();
  for (const { label, path, figures } of subjects) {
    found.set(path, { label, kind: "number" });
    for (const figure of figures) {
      const named = { ...figure, label: `${label}: ${figure.label}`, hint: "", otherwise: undefined };
      found.set(figure.path, named).set(figure.path.replace(/\.size$/, ""), named);
    }
  }
  return found;
}
