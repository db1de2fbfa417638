// A log is always laid over the line as it was without one. Else a station that it filled by a wrong match would keep
// those figures after the match was mended.

const KEYS_FROM_A_LOG = [
  "mttf",
  "availability",
  "every",
  "mttr",
  "repair",
  "life",
  "failure_modes",
  "stops",
  "mttf_basis",
  "logged_downtime",
  "logged_waits",
  "logged_buffer",
  "logged_at",
  "unseen_stops",
];

/** Each station and listed machine as a pair: an id that no other has, and the machine itself. */
function machinesOf(lines) {
  const pairs = [];
  for (const line of lines) {
    for (const station of line.stations) {
      const machines = [station, ...(station.machines ?? [])];
      for (const [index, machine] of machines.entries()) {
        pairs.push([JSON.stringify([line.name, station.name, index]), machine]);
      }
    }
  }
  return pairs;
}

function failureDataOf(machine) {
  const keys = KEYS_FROM_A_LOG.filter((key) => key in machine);
  return Object.fromEntries(keys.map((key) => [key, machine[key]]));
}

/** A copy of the failure data of every machine, to be given to `undoLog`. */
export function failureData(lines) {
  const pairs = machinesOf(lines).map(([id, machine]) => [id, failureDataOf(machine)]);
  return structuredClone(Object.fromEntries(pairs));
}

/** Whether a station has figures from some log, though no machine of this one was `matched` to it. */
export function holdsEarlierLog(lines, matched) {
  const filled = Object.values(matched);
  const isFilled = (station) => [station, ...(station.machines ?? [])].some(({ name }) => filled.includes(name));
  const wasLogged = (station) => "stops" in station || "logged_downtime" in station;
  return lines.flatMap((line) => line.stations).some((station) => wasLogged(station) && !isFilled(station));
}

/** Wherever `lines` still hold the `logged` figures, put back the `unlogged` ones. */
export function undoLog(lines, logged, unlogged) {
  for (const [id, machine] of machinesOf(lines)) {
    if (JSON.stringify(failureDataOf(machine)) !== JSON.stringify(logged[id])) continue;
    for (const key of KEYS_FROM_A_LOG) delete machine[key];
    Object.assign(machine, structuredClone(unlogged[id]));
  }
}
