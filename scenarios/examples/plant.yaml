version: 1
description: An invented plant of three lines. Try it with --budget 60000.
time_unit: min
lines:
  - name: Cans
    economics: {margin: 0.015}
    stations:
      - {name: Filler, rate: 900, mttf: 50, mttr: 3, buffer: 500}
      - {name: Pasteuriser, rate: 950, mttf: 200, mttr: 8, buffer: 800}
      - {name: Tray packer, rate: 1000, mttf: 25, mttr: 1.5, buffer: 500}
      - {name: Palletiser, rate: 1100, mttf: 90, mttr: 4}
  - name: Glass
    economics: {margin: 0.04}
    stations:
      - {name: Washer, rate: 420, mttf: 70, mttr: 5, buffer: 400}
      - {name: Filler, rate: 400, mttf: 45, mttr: 3, buffer: 300}
      - {name: Labeller, rate: 440, mttf: 20, mttr: 1.5, buffer: 200}
      - {name: Crater, rate: 480, mttf: 60, mttr: 2.5}
  - name: Cartons
    economics: {margin: 0.06, hours_per_year: 4000}
    stations:
      - {name: Former, rate: 130, mttf: 90, mttr: 6, buffer: 100}
      - {name: Capper, rate: 140, mttf: 40, mttr: 2, buffer: 100}
      - {name: Wrapper, rate: 150, mttf: 60, mttr: 4}
buffer_defaults: {cost: 8, step: 50}
economics: {hours_per_year: 6000, years: 5, discount_rate: 0.08}
