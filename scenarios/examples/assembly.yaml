version: 1
description: >-
  An invented gearbox line. Housings are milled on two legs, shafts and covers are made beside it, and
  the gearboxes ride on pallets from the press to the test bench. One fitter mends the machines.
time_unit: min
currency: EUR
lines:
  - name: Gearboxes
    unit: gearboxes
    crews: {Fitters: 1}
    stations:
      - {name: Deburr, unit: housings, cycle_time: 46 s, mttf: 4 h, mttr: 6, buffer: 4, to: [Mill A, Mill B]}
      - name: Mill A
        unit: housings
        cycle_time: 100 s
        failure_modes:
          - {name: breakdown, mttf: 3 h, mttr: 11, crew: Fitters}
          - {name: tool change, every: 120 cycles, mttr: 4, repair: constant}
        buffer: 2
        to: Wash
      - {name: Mill B, unit: housings, cycle_time: 108 s, mttf: 2 h, mttr: 10, crew: Fitters, buffer: 2}
      - {name: Wash, unit: housings, takes: any, cycle_time: 45 s, mttf: 5 h, mttr: 7, buffer: 4, to: Press}
      - name: Shaft lathe
        unit: shafts
        cycle_time: 24 s
        scrap: 2%
        mttf: 2 h
        mttr: 8
        crew: Fitters
        buffer: {size: 12, max: 120, step: 4, cost: 250}
      - name: Press
        takes: {Wash: 1, Shaft lathe: 2}
        cycle_time: 51 s
        mttf: 100
        mttr: 5
        crew: Fitters
        buffer: {size: 3, max: 20, cost: 2500}
        to: Close
      - {name: Cover drill, unit: covers, cycle_time: 47 s, mttf: 3 h, mttr: 8, buffer: {size: 6, cost: 300}}
      - name: Close
        takes: {Press: 1, Cover drill: 1}
        cycle_time: 52 s
        mttf: 80
        mttr: 4
        buffer: {size: 3, max: 20, cost: 2500}
      - {name: Test, cycle_time: 50 s, scrap: 1.5%, mttf: 2 h, mttr: 7, crew: Fitters}
    loops:
      - name: Pallets
        from: Press
        to: Test
        pallets: {size: 6, min: 4, max: 40, cost: 1800}
        return: {size: 10, travel_time: 90 s}
buffer_defaults: {max: 60, cost: 900}
economics: {margin: 4, hours_per_year: 4000, years: 5, discount_rate: 0.08}
what_if:
  # A person's capital is the present value of the wages over the five years.
  - {name: One more fitter, set: {crews.Fitters: 2}, capital: 420000}
  - {name: Four more pallets, set: {loops.Pallets.pallets: 10}}
  - {name: Tools last twice as long, scale: {Mill A.every: 2}, capital: 6000}
  - {name: Best buffers and pallets, resize: true}
