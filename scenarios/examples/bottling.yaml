version: 1
description: An invented bottling line. Speeds are in bottles, and buffers are accumulation tables.
time_unit: min
lines:
  - name: Bottling
    stations:
      - {name: Depalletiser, rate: 600, mttf: 55, mttr: 2, buffer: 600}
      - {name: Rinser, rate: 540, mttf: 38, mttr: 1.5, buffer: {size: 300, max: 1500}}
      - name: Filler
        rate: 30000/h
        mtbf: 1 h
        mttr: 4 min
        repair: {lognormal: 1.5}
        buffer: {size: 400, max: 6000, cost: 14, fixed_cost: 9000}
      - name: Labeller
        rate: 560
        failure_modes:
          - {name: jams, mttf: 15, mttr: 0.7}
          - {name: breakdowns, mttf: 6 h, mttr: 12}
        buffer: 500
      - {name: Packer, count: 2, rate: 300, mttf: 45, mttr: 2, buffer: 400}
      - {name: Palletiser, rate: 640, mttf: 80, mttr: 3}
buffer_defaults: {cost: 10, step: 100}
economics: {margin: 0.02, hours_per_year: 6000, years: 5, discount_rate: 0.08}
what_if:
  - {name: Quicker filler repairs, set: {Filler.mttr: 3 min}, capital: 40000}
  - {name: Bigger table after the filler, set: {Filler.buffer: 3000}}
  - {name: Third packer, add_machine: Packer, capital: 180000}
  - {name: Best buffers, resize: true}
