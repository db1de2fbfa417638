version: 1
description: >-
  An invented beer line at 1,200 bottles a minute, with accumulating conveyors, a tunnel pasteuriser,
  cases of 24 and one operator for the filler, labeller and packer.
time_unit: min
currency: EUR
lines:
  - name: Bottling hall
    unit: cases
    crews: {Operator: 1}
    stations:
      - name: Depalletiser
        unit: bottles
        rate: 1500
        mttf: 70
        mttr: 1.5
        buffer: {size: 15 m, max: 40 m, per_metre: 130, speed: 0.3 m/s}
      - name: Filler
        unit: bottles
        rate: 72000/h
        scrap: 0.3%
        crew: Operator
        failure_modes:
          - {name: crowner jam, mttf: 45, mttr: 1.2}
          - {name: breakdown, mttf: 10 h, mttr: 15, repair: {lognormal: 1}, crew: none}
        buffer: {size: 10 m, max: 45 m, per_metre: 130, speed: 0.3 m/s}
      - name: Pasteuriser
        unit: bottles
        rate: 1320
        mttf: 8 h
        mttr: 5
        # The tunnel itself: it cannot be changed.
        buffer: {size: 66000, min: 66000, max: 66000, travel_time: 50 min}
      - name: Discharge
        unit: bottles
        rate: 1380
        buffer: {size: 12 m, max: 70 m, per_metre: 130, speed: 0.3 m/s}
      - name: Labeller
        unit: bottles
        rate: 1440
        scrap: 0.2%
        crew: Operator
        failure_modes:
          - {name: jam, mttf: 22, mttr: 1.2, life: {weibull: 0.8}}
          - {name: reel change, every: 45000 cycles, mttr: 2.5, repair: constant}
        buffer: {size: 10 m, max: 60 m, per_metre: 130, speed: 0.3 m/s}
      - name: Packer
        takes: 24
        rate: 62
        mttf: 25
        mttr: 2
        crew: Operator
        buffer: {size: 20 m, max: 60 m, per_metre: 2.5, speed: 0.6 m/s, cost: 700/m}
      - {name: Palletiser, rate: 68, mttf: 60, mttr: 2.5}
buffer_defaults: {step: 1 m, cost: 2400/m}
economics: {margin: 0.4, hours_per_year: 5000, years: 6, discount_rate: 0.08}
what_if:
  # A person's capital is the present value of the wages over the six years.
  - {name: One more operator, set: {crews.Operator: 2}, capital: 550000}
  - {name: Reels half as often, scale: {Labeller.failure_modes.reel change.every: 2}, capital: 45000}
  - {name: No label jams, set: {Labeller.failure_modes.jam: null}, capital: 220000}
  - {name: More accumulation before the packer, set: {Labeller.buffer: 30 m}}
  - {name: Best conveyors, resize: true}
