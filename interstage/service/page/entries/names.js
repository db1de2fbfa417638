// Parts of a scenario refer to each other by name. A new name is carried to everything that refers to the old one.

import { entries, lineName } from "./entries.js";
import { isGroup, renameKey } from "./places.js";

export const asList = (value) => (value === undefined ? [] : [value].flat());

/** A station, its listed machines, and the failure modes of either. */
export const withParts = (part) => [
  part,
  ...[...(part.machines ?? []), ...(part.failure_modes ?? [])].flatMap(withParts),
];

export function renameStation(line, old, name) {
  const anew = (each) => (each === old ? name : each);
  for (const station of line.stations) {
    if (station.to) station.to = Array.isArray(station.to) ? station.to.map(anew) : anew(station.to);
    if (isGroup(station.takes)) renameKey(station.takes, old, name);
  }
  for (const loop of line.loops ?? []) Object.assign(loop, { from: anew(loop.from), to: anew(loop.to) });
  const elsewhere = entries.scenario.lines.some((other) => other.stations.some((each) => each.name === old));
  renamePaths(`${lineName(line)}.${old}`, `${lineName(line)}.${name}`);
  if (!elsewhere) renamePaths(old, name);
}

export function renameCrew(line, old, name) {
  renameKey(line.crews, old, name);
  for (const part of line.stations.flatMap(withParts)) if (part.crew === old) part.crew = name;
  renameWithin(line, `crews.${old}`, `crews.${name}`);
}

/** For the part of a what-if's path that follows the line's name, which a scenario of one line may leave out. */
export function renameWithin(line, old, name) {
  renamePaths(`${lineName(line)}.${old}`, `${lineName(line)}.${name}`);
  if (entries.scenario.lines.length === 1) renamePaths(old, name);
}

/** In the what-ifs, change each path that starts with `old`. */
export function renamePaths(old, name) {
  const anew = (path) => (`${path}.`.startsWith(`${old}.`) ? name + path.slice(old.length) : path);
  for (const whatIf of entries.scenario.what_if ?? []) {
    for (const changed of [whatIf.set ?? {}, whatIf.scale ?? {}]) {
      for (const path of Object.keys(changed)) renameKey(changed, path, anew(path));
    }
    if (whatIf.add_machine) whatIf.add_machine = asList(whatIf.add_machine).map(anew);
    if (whatIf.sweep) whatIf.sweep.field = anew(whatIf.sweep.field);
  }
}

/** Before a second line is added, tie the what-ifs to the one that they were written for. */
export function qualifyPaths(line) {
  const own = [...line.stations.map(({ name }) => name), "crews", "loops"];
  for (const start of own.filter((name) => name && name !== lineName(line))) {
    renamePaths(start, `${lineName(line)}.${start}`);
  }
}
