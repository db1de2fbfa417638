// Changes to what a line is made of: stations, their links, listed machines and failure modes.

import { shownLine } from "../entries/entries.js";
import { asList } from "../entries/names.js";
import { isGroup } from "../entries/places.js";

// The keys that move from a station or machine to the first item of each list, and back from the last.
const KEYS_OF_A_MODE = ["mttf", "availability", "every", "mttr", "stops", "life", "repair"];
const MOVED_KEYS = {
  failure_modes: KEYS_OF_A_MODE,
  machines: [...KEYS_OF_A_MODE, "rate", "cycle_time", "failure_modes", "mttf_basis"],
};

/** A numbered name, such as "Station 4", that is not among those `taken`. */
export function freshName(stem, taken) {
  let number = taken.length + 1;
  while (taken.includes(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

export const namesOf = (parts) => parts.map(({ name }) => name);

export function addStation(at = shownLine().stations.length) {
  const { stations } = shownLine();
  stations.splice(at, 0, { name: freshName("Station", namesOf(stations)) });
  updateTakes();
}

export function moveStation(from, to) {
  const { stations } = shownLine();
  const [station] = stations.splice(from, 1);
  stations.splice(to, 0, station);
  updateTakes();
}

/** Remove a station. The stations that fed it then feed those that it fed. */
export function removeStation(index) {
  const { stations } = shownLine();
  const removedName = stations[index].name;
  const bypass = (name) => (name === removedName ? outputsOf(index) : name);
  const newOutputs = stations.map((_, position) => outputsOf(position).flatMap(bypass));
  stations.splice(index, 1);
  newOutputs.splice(index, 1);
  for (const [position, names] of newOutputs.entries()) setOutputs(position, [...new Set(names)]);
  updateTakes();
}

/** The names of the stations that draw on this one's buffer. */
export function outputsOf(index) {
  const { stations } = shownLine();
  if (stations[index].to) return asList(stations[index].to);
  return namesOf(stations.slice(index + 1, index + 2));
}

/** Set which stations this one feeds. With no names, or only the next station's, the key is left out. */
export function setOutputs(index, names) {
  const { stations } = shownLine();
  const feedsOnlyNext = names.every((name) => name === stations[index + 1]?.name);
  if (feedsOnlyNext) delete stations[index].to;
  else if (names.length === 1) stations[index].to = names[0];
  else stations[index].to = names;
}

/** The names of the stations that feed this one. */
export function inputsOf(index) {
  const { stations } = shownLine();
  const feedsIt = (_, position) => outputsOf(position).includes(stations[index].name);
  return namesOf(stations.slice(0, index).filter(feedsIt));
}

/** Keep each station's `takes` in step with the stations that lead to it. */
export function updateTakes() {
  for (const [index, station] of shownLine().stations.entries()) {
    const { takes } = station;
    if (!isAssembly(takes) && takes !== "any") continue;
    const inputs = inputsOf(index);
    if (takes === "any") {
      if (inputs.length < 2) delete station.takes;
    } else if (inputs.length > 1) {
      station.takes = Object.fromEntries(inputs.map((name) => [name, takes[name] ?? 1]));
    } else if (takes[inputs[0]]) {
      station.takes = takes[inputs[0]];
    } else {
      delete station.takes;
    }
  }
}

/** Whether `takes` gives a quantity for each input. */
export const isAssembly = (takes) => isGroup(takes) && !takes.typed;

/** List one more machine. The first takes over the station's figures, and a count of like machines is only listed. */
export function addMachine(station) {
  const stem = station.name ?? "Machine";
  if (!station.machines?.length) {
    const figures = {};
    moveKeys(station, figures, MOVED_KEYS.machines);
    const count = Math.max(Number(station.count) || 1, 1);
    station.machines = Array.from({ length: count }, (_, index) => ({
      name: `${stem} ${index + 1}`,
      ...structuredClone(figures),
    }));
    delete station.count;
    if (count > 1) return;
  }
  const { machines } = station;
  machines.push({ ...structuredClone(machines.at(-1)), name: freshName(stem, namesOf(machines)) });
}

/** List one more failure mode of a station or machine. The first takes over the owner's failure data. */
export function addFailureMode(owner) {
  if (!owner.failure_modes?.length) {
    const first = { name: "Stop 1" };
    moveKeys(owner, first, MOVED_KEYS.failure_modes);
    owner.failure_modes = [first];
  }
  owner.failure_modes.push({ name: freshName("Stop", namesOf(owner.failure_modes)) });
}

/** Remove a listed machine or failure mode. The last of a list hands its figures back to the owner. */
export function removeListed(owner, list, index) {
  const [removed] = owner[list].splice(index, 1);
  if (owner[list].length) return;
  delete owner[list];
  moveKeys(removed, owner, [...MOVED_KEYS[list], "crew"]);
}

function moveKeys(from, to, keys) {
  for (const key of keys.filter((each) => each in from)) {
    to[key] = from[key];
    delete from[key];
  }
}
