// Changing the time unit. Numbers that were read from a file keep their meaning; typed text stays as it is.

import { KEYS, PARTS } from "./keys.js";
import { withParts } from "./names.js";
import { rounded } from "./numbers.js";
import { isGroup } from "./places.js";

const SECONDS = { s: 1, min: 60, h: 3600, d: 86400 };
const MEAN_IN_SECONDS = /^[\d.]{4,} s$/; // too many digits for anyone to have typed
const POWERS = { time: 1, interval: 1, rate: -1, speed: -1 }; // of the time unit, in each kind of value
const EXACT_DIGITS = 15; // Beyond these, a converted number holds only rounding error.
const TYPED_DIGITS = 7; // A cycle time with more was not in the file.

export function changeUnit(scenario, unit) {
  const factor = SECONDS[scenario.time_unit] / SECONDS[unit];
  const convert = (value, key) => {
    if (Array.isArray(value)) return value.map((item) => convert(item, key));
    if (isGroup(value)) {
      for (const inner of Object.keys(value)) {
        value[inner] = convert(value[inner], scenarioKeyOf(value, key, inner));
      }
      return value;
    }
    const power = powerOf(key);
    if (typeof value !== "number" || !power) return value;
    return rounded(value * factor ** power, EXACT_DIGITS);
  };
  convert(scenario, "scenario");
  scenario.time_unit = unit;
}

/** The scenario key that decides the unit of `group[inner]`, or "" if it has none. `key` is the group's own. */
function scenarioKeyOf(group, key, inner) {
  if (key === "sweep" && inner === "steps") return "";
  if (key === "sweep") return group.field.split(".").at(-1);
  if (key === "set") return inner.split(".").at(-1);
  if (["takes", "crews", "scale"].includes(key)) return ""; // Their keys are only names.
  return inner;
}

/** The power of the time unit in a key's values, or undefined if they hold no time. */
function powerOf(key) {
  if (key === "samples") return 1;
  const part = Object.values(PARTS).find((each) => KEYS[each][key]);
  if (!part) return undefined;
  return POWERS[KEYS[part][key].kind];
}

/**
 * The service writes each figure in the form that is exact and shortest. The table should show what the file had:
 * cycle times if it is known to have them or if most stations have one, and a log's means as plain numbers.
 */
export function restoreFileForms({ lines, time_unit: unit }, fileHasCycleTimes = false) {
  for (const { stations } of lines) {
    const mostHaveCycleTimes = 2 * stations.filter((station) => station.cycle_time).length > stations.length;
    if (fileHasCycleTimes || mostHaveCycleTimes) {
      for (const station of stations) convertRateToCycleTime(station, unit);
    }
    for (const part of stations.flatMap(withParts)) {
      for (const key of ["mttf", "mttr"]) {
        if (MEAN_IN_SECONDS.test(part[key])) part[key] = parseFloat(part[key]) / SECONDS[unit];
      }
    }
  }
}

function convertRateToCycleTime(station, unit) {
  if (station.rate === undefined) return;
  const [rate, per = unit] = String(station.rate).split("/");
  const seconds = rounded(((station.makes ?? 1) * SECONDS[per]) / rate, EXACT_DIGITS);
  if (seconds !== rounded(seconds, TYPED_DIGITS)) return;
  station.cycle_time = `${seconds} s`;
  delete station.rate;
}
