"""Invented plants as their engineers would bring them: a sheet with no failure data, and a log in its own codes."""

from datetime import datetime, timedelta

import numpy as np

BOTTLING = """\
Station,Rate (pcs/min),Takes,Reject rate,Product unit,Buffer after,Buffer max,Buffer step,Units per metre,\
Belt speed (m/s),Travel time (s),Cost per slot,Buffer min
Filler,1200,,0.3%,bottles,10 m,45 m,5 m,130,0.3,,2400/m,
Pasteuriser,1320,,,bottles,66000,66000,,,,3000,,66000
Labeller,1440,,,bottles,10 m,60 m,5 m,130,0.3,,2400/m,
Packer,62,24,,cases,,,,,,,,
"""
ASSEMBLY = """\
Station,Cycle time (s),Feeds,Quantity per unit,Buffer after,Buffer max,Cost per slot,Pallet loop,Pallets,\
Pallets max,Cost per pallet
Mill,50,Press,1,4,30,900,,,,
Lathe,24,Press,2,12,60,250,,,,
Press,51,,,3,10,2500,Pallets,4,20,1800
Test,50,,,,,,Pallets,,,
"""
_HOURS = 60


def stop_log(machines, seed=1):
    """`machines` gives each machine's reasons, with their mean minutes between stops and of a stop."""
    random = np.random.default_rng(seed)
    rows = []
    for machine, reasons in machines.items():
        rates = np.array([1 / between for between, _ in reasons.values()])
        minute = 0.0
        while (minute := minute + random.exponential(1 / rates.sum())) < 60 * _HOURS:
            reason = random.choice(list(reasons), p=rates / rates.sum())
            start = minute
            minute = start + 0.1 + random.exponential(reasons[reason][1])
            rows.append((start, minute, machine, reason))

    def stamp(minute):
        return f"{datetime(2025, 3, 3) + timedelta(minutes=minute):%Y-%m-%d %H:%M:%S}"

    lines = [f"{machine},{stamp(start)},{stamp(end)},{why}\n" for start, end, machine, why in sorted(rows)]
    return "Machine,Start,End,Reason\n" + "".join(lines)
