version: 1
description: Two invented machining stations with random processing times.
time_unit: min
lines:
  - name: Machining
    stations:
      - name: Lathe
        cycle_time: 54 s
        processing: {erlang: 3}
        mttf: 2 h
        mttr: 12
        buffer: {size: 5, cost: 450, holding_cost: 20}
      - {name: Grinder, cycle_time: 57 s, processing: {erlang: 2}, mttf: 3 h, mttr: 15}
economics: {margin: 1.2, hours_per_year: 4000, years: 6, discount_rate: 0.07}
what_if:
  - {name: Lathe repairs, sweep: {field: Lathe.mttr, from: 6, to: 10, steps: 3}}
