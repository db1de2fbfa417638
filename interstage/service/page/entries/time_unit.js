// Changing the time unit. Numbers that were read from a file keep their meaning; typed text stays as it is.

import { KEYS, PARTS } from "./keys.js";
import { withParts } from "./names.js";
import { isGroup } from "./places.js";

const SECONDS = { s: 1, min: 60, h: 3600, d: 86400 };
const MEAN_IN_SECONDS = /^[\d.]{4,} s$/; // too many digits for anyone to have typed
const POWERS = { time: 1, interval: 1, rate: -1, speed: -1 }; // of the time unit, in each kind of value

export function changeUnit(scenario, unit) {
  const factor = SECONDS[scenario.time_unit] / SECONDS[unit];
  const convert = (value, key) => {
    if (Array.isArray(value)) return value.map((item) => convert(item, key));
    if (isGroup(value)) {
      for (const inner of Object.keys(value)) value[inner] = convert(value[inner], meant(value, key, inner));
      return value;
    }
    const power = powerOf(key);
    return typeof value === "number" && power ? +(value * factor ** power).toPrecision(15) : value;
  };
  convert(scenario, "scenario");
  scenario.time_unit = unit;
}

/** The key whose kind of value `group[inner]` is. Under `takes`, `crews` and `scale` the keys are only names. */
function meant(group, key, inner) {
  if (key === "sweep") return inner === "steps" ? "" : group.field.split(".").at(-1);
  if (key === "set") return inner.split(".").at(-1);
  return ["takes", "crews", "scale"].includes(key) ? "" : inner;
}

/**
 * The service writes each figure in the form that is exact and shortest. The table should show what the file had:
 * cycle times if that is `known` or if most stations have one, and a log's means as plain numbers.
 */
export function asInTheFile({ lines, time_unit: unit }, known = false) {
  for (const { stations } of lines) {
    const most = 2 * stations.filter((station) => station.cycle_time).length > stations.length;
    if (known || most) stations.forEach((station) => byCycleTime(station, unit));
    for (const part of stations.flatMap(withParts)) {
      for (const key of ["mttf", "mttr"].filter((each) => MEAN_IN_SECONDS.test(part[each]))) {
        part[key] = parseFloat(part[key]) / SECONDS[unit];
      }
    }
  }
}

function byCycleTime(station, unit) {
  if (station.rate === undefined) return;
  const [rate, per = unit] = String(station.rate).split("/");
  const seconds = +(((station.makes ?? 1) * SECONDS[per]) / rate).toPrecision(15);
  if (seconds !== +seconds.toPrecision(7)) return;
  station.cycle_time = `${seconds} s`;
  delete station.rate;
}

function powerOf(key) {
  if (key === "samples") return 1;
  const found = Object.values(PARTS).map((part) => KEYS[part][key]);
  return POWERS[found.find(Boolean)?.kind];
}
