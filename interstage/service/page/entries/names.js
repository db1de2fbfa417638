// Parts of a scenario refer to each other by name. A new name is carried to everything that refers to the old one.

import { entries, lineName } from "./entries.js";
import { isGroup, renameKey } from "./places.js";

/** A value that may be missing, one item or a list, as a list. */
export function asList(value) {
  if (value === undefined) return [];
  return [value].flat();
}

/** A station, its listed machines, and the failure modes of either. */
export function withParts(part) {
  const inner = [...(part.machines ?? []), ...(part.failure_modes ?? [])];
  return [part, ...inner.flatMap(withParts)];
}

export function renameStation(line, old, name) {
  const renamed = (each) => (each === old ? name : each);
  for (const station of line.stations) {
    if (Array.isArray(station.to)) station.to = station.to.map(renamed);
    else if (station.to) station.to = renamed(station.to);
    if (isGroup(station.takes)) renameKey(station.takes, old, name);
  }
  for (const loop of line.loops ?? []) {
    loop.from = renamed(loop.from);
    loop.to = renamed(loop.to);
  }
  const allStations = entries.scenario.lines.flatMap((each) => each.stations);
  const isStillUsed = allStations.some((station) => station.name === old);
  renamePaths(`${lineName(line)}.${old}`, `${lineName(line)}.${name}`);
  if (!isStillUsed) renamePaths(old, name);
}

export function renameCrew(line, old, name) {
  renameKey(line.crews, old, name);
  for (const part of line.stations.flatMap(withParts)) if (part.crew === old) part.crew = name;
  renameWithin(line, `crews.${old}`, `crews.${name}`);
}

/** Rename what follows the line's name in the what-ifs' paths. A scenario of one line may leave that name out. */
export function renameWithin(line, old, name) {
  renamePaths(`${lineName(line)}.${old}`, `${lineName(line)}.${name}`);
  if (entries.scenario.lines.length === 1) renamePaths(old, name);
}

/** In the what-ifs, change each path that starts with `old`. */
export function renamePaths(old, name) {
  const renamed = (path) => {
    if (path !== old && !path.startsWith(`${old}.`)) return path;
    return name + path.slice(old.length);
  };
  for (const whatIf of entries.scenario.what_if ?? []) {
    for (const changed of [whatIf.set ?? {}, whatIf.scale ?? {}]) {
      for (const path of Object.keys(changed)) renameKey(changed, path, renamed(path));
    }
    if (whatIf.add_machine) whatIf.add_machine = asList(whatIf.add_machine).map(renamed);
    if (whatIf.sweep) whatIf.sweep.field = renamed(whatIf.sweep.field);
  }
}

/** Before a second line is added, tie the what-ifs to the one that they were written for. */
export function qualifyPaths(line) {
  const starts = [...line.stations.map(({ name }) => name), "crews", "loops"];
  for (const start of starts) {
    if (start && start !== lineName(line)) renamePaths(start, `${lineName(line)}.${start}`);
  }
}
