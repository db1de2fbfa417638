version: 1
description: An invented scenario with every key of the format.
time_unit: min
lines:
  - name: Tanks
    flow: fluid
    failures: time
    economics: {margin: 0.5}
    stations:
      - {name: Mixer, rate: 600/h, availability: 96%, mttr: 240 s, repair: {gamma: 1.5}, buffer: {size: 12.5, step: 2.5}}
      - name: Filler
        cycle_time: 6.5 s
        failure_modes:
          - {name: jams, mttf: 20, mttr: 0.5, repair: constant}
          - {mtbf: 5 h, repair: {samples: [5, 10, 45]}}
  - name: Parts
    flow: parts
    stations:
      - name: Lathes
        count: 2
        rate: 0.6
        mttf: 90
        mttr: 8
        repair: {lognormal: 2}
        processing: {erlang: 3}
        on_failure: restart
        buffer: {size: 4, min: 2, max: 40, step: 2, cost: 300, fixed_cost: 1000, holding_cost: 10}
      - {name: Presses, processing: {gamma: 0.3}, machines: [{name: old, rate: 0.4, mttf: 50, mttr: 5}, {rate: 0.8}], buffer: 3}
      - {name: Check, rate: 1.5, processing: exponential}
buffer_defaults: {cost: 100}
economics: {margin: 2, hours_per_year: 4000, years: 5, discount_rate: 8%, demand: 3000000}
what_if:
  - {name: Repairs, set: {Mixer.mttr: 3 min}, scale: {Filler.mttr: 0.5}, capital: 5000}
  - {name: Lathe, add_machine: Lathes, resize: total}
  - {name: Range, sweep: {field: Check.rate, from: 1.3, to: 1.7, steps: 2}}
  - {name: List, sweep: {field: Mixer.buffer, values: [25]}}
