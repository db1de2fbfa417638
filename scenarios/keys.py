"""The table of every key that a scenario can have, with its label, its hint and its column in a sheet.

The blank workbook, the page, the reports and the what-ifs read this table, so a new key needs one entry here.
"""

from typing import Literal, NamedTuple

# The sections of a scenario that have keys. A "mode" is a failure mode.
SectionName = Literal[
    "top", "line", "station", "machine", "mode", "buffer", "loop", "pallets", "return", "economics"
]
# The kinds of value that a key can hold.
Kind = Literal[
    "text",
    "time",  # 4, '90 s'
    "interval",  # a time, or '500 cycles'
    "rate",  # 540, '30000/h'
    "speed",  # of a belt: '0.4 m/s'
    "share",  # 0.96, '96%'
    "count",  # a whole number
    "number",
    "size",  # units, or '30 m'
    "money",  # a buffer's cost may be '900/m'
    "shape",  # one of `choices`: a word, or {word: parameter} if it is in SHAPE_PARAMETERS
    "choice",
    "crew",  # the name of one of the line's crews, or 'none'
    "other",  # names of stations, or a section with keys of its own
]

# What the number in a distribution such as {gamma: 0.5} is called.
SHAPE_PARAMETERS = {
    "gamma": "CV",
    "lognormal": "CV",
    "weibull": "shape",
    "erlang": "phases",
    "samples": "times",
}


class Key(NamedTuple):
    """One key of a scenario, and the words in which a user meets it."""

    name: str  # as written in YAML
    places: tuple[SectionName, ...]  # the sections that can have it
    kind: Kind
    label: str  # beside its field on the page, and above its column in a report
    hint: str  # tells what to fill in
    choices: tuple[str, ...] = ()  # the default first
    header: str | None = None  # of its column in the blank workbook


_TOP: tuple[SectionName, ...] = ("top",)
_LINE: tuple[SectionName, ...] = ("line",)
_STATION: tuple[SectionName, ...] = ("station",)
# A station that lists no machines stands for its own.
_MACHINE: tuple[SectionName, ...] = ("station", "machine")
_STOPS: tuple[SectionName, ...] = ("station", "machine", "mode")
_BUFFER: tuple[SectionName, ...] = ("buffer",)
_LOOP: tuple[SectionName, ...] = ("loop",)
_PALLETS: tuple[SectionName, ...] = ("pallets",)
_RETURN: tuple[SectionName, ...] = ("return",)
_ECONOMICS: tuple[SectionName, ...] = ("economics",)

# The keys with a header come first, in the order of the blank workbook's columns: what most lines need leads.
# fmt: off
KEYS = (
    Key("name", _STATION, "text", "Station",
        "Its name. One row a station, in the order that product flows.", header="Station"),
    Key("cycle_time", _MACHINE, "time", "Cycle time",
        "Time for one cycle on one machine. Fill in this or the rate.", header="Cycle time (s)"),
    Key("rate", _MACHINE, "rate", "Rate",
        "Units that one machine makes while it runs unhindered: a packer's counts packs. Fill in this or the "
        "cycle time.", header="Rate (pcs/h)"),
    Key("mttf", _STOPS, "time", "MTBF",
        "Mean running time between stops. Leave this and MTTR empty if it never stops.", header="MTBF (min)"),
    Key("mttr", _STOPS, "time", "MTTR",
        "Mean length of a stop, without any wait for a crew.", header="MTTR (min)"),
    Key("size", _BUFFER, "size", "Buffer after",
        "Storage installed after this station, in the units that it makes. Write 0 for none, or inf for no limit.",
        header="Buffer after"),
    Key("count", _STATION, "count", "Machines", "How many alike work in parallel.", header="Machines"),
    Key("repair", _STOPS, "shape", "Spread of stops",
        "How the lengths of stops vary. A CV is their standard deviation over their mean; empty is 1.",
        ("exponential", "constant", "lognormal", "gamma", "samples"), "Repair CV"),
    Key("min", _BUFFER, "size", "Buffer min", "The smallest size that may be chosen.", header="Buffer min"),
    Key("max", _BUFFER, "size", "Buffer max",
        "The largest size that fits. For a conveyor it may be a length, such as 55 m.", header="Buffer max"),
    Key("step", _BUFFER, "size", "Buffer step", "Storage is added in multiples of this.", header="Buffer step"),
    Key("cost", _BUFFER, "money", "Cost per place",
        "Capital for each place added. For a conveyor it may be by the length, such as 900/m.",
        header="Cost per slot"),
    Key("fixed_cost", _BUFFER, "money", "Fixed cost",
        "Capital spent once if this buffer grows at all.", header="Fixed cost"),
    Key("holding_cost", _BUFFER, "money", "Holding cost",
        "A year, for each unit held on average.", header="Holding cost"),
    Key("name", _LINE, "text", "Line", "The name of the line, if there are several.", header="Line"),
    Key("stops", _STOPS, "count", "Stops logged",
        "How many logged stops MTBF and MTTR rest on. It tells how sure they are.", header="Number of failures"),
    Key("takes", _STATION, "other", "Takes",
        "Units that one cycle uses: 24 for a packer of 24. Write any where legs join and it takes whichever comes.",
        header="Takes"),
    Key("makes", _STATION, "count", "Makes",
        "Units that one cycle gives. An oven for 8 takes 8 and makes 8.", header="Makes"),
    Key("scrap", _STATION, "share", "Scrap",
        "The share of cycles whose output is dropped, such as 0.5%.", header="Reject rate"),
    Key("unit", ("station", "line"), "text", "Unit",
        "What it makes, such as bottles or cases. The last station's is the line's.", header="Product unit"),
    Key("per_metre", _BUFFER, "number", "Units per metre",
        "Units on a metre of full conveyor. With it, sizes may be lengths, such as 30 m.", header="Units per metre"),
    Key("speed", _BUFFER, "speed", "Belt speed",
        "Of an accumulating conveyor, which takes longer to cross the longer it is.", header="Belt speed (m/s)"),
    Key("travel_time", _BUFFER, "time", "Travel time",
        "The least time that a unit stays, whatever the size, as in a pasteuriser.", header="Travel time (s)"),
    Key("every", _STOPS, "interval", "Regular stop every",
        "The working time between tool or reel changes, such as 2 h, or a count such as 500 cycles.",
        header="Tool life (cycles)"),
    Key("life", _STOPS, "shape", "Spread of running times",
        "How the running time between stops varies: weibull 2.5 for wear. Empty is at random.",
        ("exponential", "constant", "weibull", "gamma", "lognormal", "samples"), "Life distribution"),
    Key("crew", _STOPS, "crew", "Crew",
        "Who mends it. Stops wait their turn for a crew; without one a repair starts at once.", header="Crew"),
    Key("crews", _LINE, "other", "Crews", "The number of people in each crew.", header="Crew size"),
    Key("to", _STATION, "other", "Feeds",
        "The later station that its buffer feeds, or several with commas between. Empty is the next.",
        header="Feeds"),
    Key("name", _LOOP, "text", "Loop",
        "The name of a pallet loop. In a sheet, write it at the first and the last station that the pallets pass.",
        header="Pallet loop"),
    Key("size", _PALLETS, "count", "Pallets",
        "The pallets in the loop now. With a cost or limits, their number is chosen with the buffers.",
        header="Pallets"),
    Key("min", _PALLETS, "count", "Pallets min", "The fewest that may be chosen.", header="Pallets min"),
    Key("max", _PALLETS, "count", "Pallets max", "The most that may be chosen.", header="Pallets max"),
    Key("cost", _PALLETS, "money", "Cost per pallet", "Capital for each pallet added.", header="Cost per pallet"),
    Key("size", _RETURN, "count", "Return places",
        "Room for empty pallets on their way back. Empty is room for all.", header="Return places"),
    Key("travel_time", _RETURN, "time", "Return time",
        "The time that an empty pallet needs to get back.", header="Return time (s)"),
    Key("observed", _LINE, "rate", "Observed output",
        "What the line really makes over its running hours, to check the model against.",
        header="Observed output (pcs/h)"),
    Key("currency", _TOP, "text", "Currency", "A label for money, such as EUR.", header="Currency"),

    Key("mtbf", _STOPS, "time", "MTBF", "Another name for the mean running time between stops."),
    Key("availability", _STOPS, "share", "Availability", "In place of MTBF: MTBF / (MTBF + MTTR)."),
    Key("name", ("machine", "mode"), "text", "Name", "By which a what-if can refer to it."),
    Key("failure_modes", _MACHINE, "other", "Failure modes", "Several ways to stop, each with its own figures."),
    Key("machines", _STATION, "other", "Unlike machines", "Machines in parallel that differ in rate or stops."),
    Key("processing", _STATION, "shape", "Spread of cycles", "How the time for one cycle varies.",
        ("constant", "exponential", "erlang", "gamma")),
    Key("on_failure", _STATION, "choice", "After a stop",
        "Whether work on the part in hand goes on, or starts again.", ("resume", "restart")),
    Key("buffer", _STATION, "other", "Buffer", "The storage after this station."),
    Key("flow", _LINE, "choice", "Flow",
        "A continuous flow, single parts, or parts that are run as a flow where that gives the same answer. "
        "Empty: chosen from the line.", ("fluid", "parts", "auto")),
    Key("dispatch", _LINE, "choice", "A part goes to",
        "Which of several free machines takes the next part: the first one listed, or the one that has waited "
        "longest. Empty: chosen from the line.", ("first_listed", "longest_waiting")),
    Key("failures", _LINE, "choice", "Machines wear",
        "Only as they work (operation), or also while they wait (time).", ("operation", "time")),
    Key("loops", _LINE, "other", "Pallet loops", "Carriers that ride from one station to a later one, and return."),
    Key("from", _LOOP, "other", "Loaded at", "The station that takes an empty pallet each cycle."),
    Key("to", _LOOP, "other", "Unloaded at", "The station that sends a pallet back each cycle."),
    Key("pallets", _LOOP, "other", "Pallets", "A number is fixed. With a cost or limits it is chosen."),
    Key("return", _LOOP, "other", "Return", "The track on which empty pallets go back."),
    Key("step", _PALLETS, "count", "Pallets step", "Pallets are added in multiples of this."),
    Key("fixed_cost", _PALLETS, "money", "Pallets' fixed cost", "Capital spent once if any pallets are added."),
    Key("description", _TOP, "text", "Description", "Free text, shown in reports."),
    Key("time_unit", _TOP, "choice", "Time unit", "Of plain numbers and of all results.", ("min", "s", "h", "d")),
    Key("margin", _ECONOMICS, "money", "Margin", "Earned on each unit of the line's output."),
    Key("hours_per_year", _ECONOMICS, "number", "Hours a year", "That the line runs."),
    Key("years", _ECONOMICS, "number", "Years", "The life of the investment."),
    Key("discount_rate", _ECONOMICS, "share", "Discount rate", "The interest on capital, such as 8%."),
    Key("demand", _ECONOMICS, "number", "Demand", "The most that can be sold in a year."),
)
# fmt: on

_BY_PLACE = {(place, key.name): key for key in KEYS for place in key.places}


def key_at(place: SectionName, name: str) -> Key:
    """Return the key that is called `name` in a section."""
    return _BY_PLACE[place, name]


def keys_at(place: SectionName) -> list[Key]:
    """Return all the keys that a section can have."""
    return [key for key in KEYS if place in key.places]
