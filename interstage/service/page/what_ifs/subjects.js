// What a what-if can change. A subject is a station, one of its parts, a crew, a loop or the money.
// Each of its figures is an entry of `KEYS` with the `path` that names it in a what-if.

import { hasField } from "../controls/fields.js";
import { entries, lineName } from "../entries/entries.js";
import { KEYS, PARTS } from "../entries/keys.js";

// To change these is no change to a plant.
const KEYS_OF_A_LOG = ["mttf_basis", "logged_downtime", "logged_waits", "logged_buffer", "logged_at", "unseen_stops"];
const FIXED_KEYS = ["name", "unit", "to", "stops", "mtbf", ...KEYS_OF_A_LOG];
// The only keys of the line itself that a what-if may change.
const LINE_RULES = ["flow", "dispatch", "failures"];

/** The figures of one part of a scenario, at `path`. A change finds its figure by the `id`. */
function figuresOf(part, path, idPrefix = "") {
  const figures = [];
  for (const [key, entry] of Object.entries(KEYS[part])) {
    const figure = { ...entry, id: idPrefix + key, path: `${path}.${key}` };
    if (key === "takes") figure.kind = "count";
    if (hasField(figure) && !FIXED_KEYS.includes(key)) figures.push(figure);
  }
  return figures;
}

/** A station, followed by its listed machines and failure modes. */
function stationSubjects(label, path, part, hasBuffer) {
  const figures = figuresOf("station", path);
  if (hasBuffer) figures.push(...figuresOf("buffer", `${path}.buffer`, "buffer."));
  return withListed({ label, path, part, kind: "station", figures });
}

function withListed(owner) {
  const subjects = [owner];
  for (const list of ["machines", "failure_modes"]) {
    const kind = PARTS[list];
    for (const [index, part] of (owner.part[list] ?? []).entries()) {
      const name = part.name ?? index + 1;
      const path = `${owner.path}.${list}.${name}`;
      const label = `${owner.label}, ${name}`;
      subjects.push(...withListed({ label, path, part, kind, figures: figuresOf(kind, path) }));
    }
  }
  return subjects;
}

/** The subjects of a line. With `qualified`, each path starts with its name, as it must among several lines. */
export function subjectsOf(line, qualified = entries.scenario.lines.length > 1) {
  const prefix = qualified ? `${lineName(line)}.` : "";
  const subjects = [];

  const stations = line.stations.filter(({ name }) => name);
  for (const station of stations) {
    const hasBuffer = station !== stations.at(-1);
    subjects.push(...stationSubjects(station.name, prefix + station.name, station, hasBuffer));
  }
  const [everyStation] = stationSubjects("Every station", `${prefix}*`, {}, true);
  subjects.push({ ...everyStation, kind: "all" });

  for (const [name, people] of Object.entries(line.crews ?? {})) {
    const figure = { id: "people", label: "People", kind: "count", path: `${prefix}crews.${name}` };
    subjects.push({ label: `${name} (crew)`, part: people, kind: "crew", figures: [figure] });
  }
  for (const { name = "Pallets" } of line.loops ?? []) {
    const path = `${prefix}loops.${name}`;
    const pallets = figuresOf("pallets", `${path}.pallets`, "pallets.");
    const returnPath = figuresOf("return", `${path}.return`);
    subjects.push({ label: `${name} (loop)`, kind: "loop", figures: [...pallets, ...returnPath] });
  }
  subjects.push({ label: "Earnings", kind: "money", figures: figuresOf("economics", `${prefix}economics`) });
  const lineFigures = figuresOf("line", lineName(line)).filter(({ id }) => LINE_RULES.includes(id));
  subjects.push({ label: "The line", kind: "line", figures: lineFigures });

  if (qualified && entries.scenario.lines.length > 1) {
    for (const subject of subjects) subject.label = `${lineName(line)}, ${subject.label}`;
  }
  return subjects;
}

/** Every figure by its path, in each way that a file may write it, with its subject's name in its label. */
export function figuresByPath() {
  const subjects = entries.scenario.lines.flatMap((line) => [
    ...subjectsOf(line, false),
    ...subjectsOf(line, true),
  ]);
  const byPath = new Map();
  for (const { label, path, figures } of subjects) {
    byPath.set(path, { label, kind: "number" });
    for (const figure of figures) {
      const labelled = { ...figure, label: `${label}: ${figure.label}`, hint: "", otherwise: undefined };
      byPath.set(figure.path, labelled);
      byPath.set(figure.path.replace(/\.size$/, ""), labelled); // "Saw.buffer" is short for "Saw.buffer.size".
    }
  }
  return byPath;
}
