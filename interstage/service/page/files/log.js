// A log is always laid over the line as it was without one. Else a station that it filled by a wrong match would keep
// those figures after the match was mended.

const FROM_A_LOG = [
  ...["mttf", "availability", "every", "mttr", "repair", "life", "failure_modes"],
  ...["stops", "mttf_basis", "logged_downtime"],
];

/** Each station and listed machine, by a name that no other has. */
const machinesOf = (lines) =>
  lines.flatMap((line) =>
    line.stations.flatMap((station) =>
      [station, ...(station.machines ?? [])].map((part, n) => [
        JSON.stringify([line.name, station.name, n]),
        part,
      ]),
    ),
  );

const figuresOf = (part) =>
  Object.fromEntries(FROM_A_LOG.filter((key) => key in part).map((key) => [key, part[key]]));

/** The failure data of every machine, to be given to `takeBack`. */
export const failureData = (lines) =>
  structuredClone(Object.fromEntries(machinesOf(lines).map(([name, part]) => [name, figuresOf(part)])));

/** Wherever `lines` still hold the `logged` figures, put back the `unlogged` ones. */
export function takeBack(lines, logged, unlogged) {
  for (const [name, part] of machinesOf(lines)) {
    if (JSON.stringify(figuresOf(part)) !== JSON.stringify(logged[name])) continue;
    for (const key of FROM_A_LOG) delete part[key];
    Object.assign(part, structuredClone(unlogged[name]));
  }
}
