version: 1
description: An invented plant that uses every key for conveyors, packs, scrap, crews, assembly, legs and loops.
time_unit: min
currency: EUR
lines:
  - name: Bottles
    unit: cases
    observed: 1250/h
    crews: {Operator: 1}
    stations:
      - name: Filler
        unit: bottles
        rate: 600
        mttf: 40
        mttr: 2
        stops: 120
        logged_downtime: 4.5%
        life: {gamma: 0.7}
        buffer: {size: 30 m, min: 10 m, max: 55 m, step: 0.5 m, cost: 900/m, per_metre: 60, speed: 0.4 m/s}
      - name: Labeller
        rate: 680
        scrap: 0.5%
        crew: Operator
        failure_modes:
          - {name: jam, mttf: 25, mttr: 1, life: {weibull: 0.8}}
          - {name: reel change, every: 18000 cycles, mttr: 3, repair: constant}
          - {name: drive, mttf: 30 h, mttr: 40, life: {lognormal: 1.5}, stops: 6, crew: none}
        buffer: {size: 900, travel_time: 45 s}
      - name: Packer
        takes: 24
        rate: 30
        every: 2 h
        mttr: 2
        buffer: {size: 40 ft, per_metre: 0.8/ft, speed: 90 ft/min, cost: 200/ft}
      - {name: Palletiser, rate: 34, mttf: 90, mttr: 3, life: constant}
  - name: Pumps
    flow: auto
    stations:
      - {name: Cast, makes: 2, cycle_time: 100 s, buffer: 6, to: [Mill A, Mill B]}
      - {name: Mill A, cycle_time: 110 s, buffer: 2, to: Wash}
      - {name: Mill B, cycle_time: 115 s, buffer: 2}
      - {name: Wash, takes: any, cycle_time: 50 s, buffer: 4, to: Press}
      - {name: Shaft, cycle_time: 25 s, buffer: 8}
      - {name: Press, takes: {Wash: 1, Shaft: 2}, cycle_time: 55 s, buffer: 4}
      - {name: Oven, takes: 4, makes: 4, rate: 1.2, buffer: 4}
      - {name: Test, cycle_time: 52 s}
    loops:
      - name: Pallets
        from: Press
        to: Test
        pallets: {size: 12, min: 6, max: 20, step: 2, cost: 1500, fixed_cost: 2000}
        return: {size: 8, travel_time: 90 s}
      - {name: Fixtures, from: Shaft, to: Shaft, pallets: 2}
what_if:
  - {name: Two operators, set: {crews.Operator: 2}, capital: 0}
  - {name: More pallets, sweep: {field: loops.Pallets.pallets, values: [14, 16]}}
  - {name: Longer reels, scale: {Labeller.failure_modes.reel change.every: 2}}
