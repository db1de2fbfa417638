version: 1
description: >-
  The example in section 4.3 of Van Oudheusden and Janssens, "Availability of three-machine two-buffer
  systems". Its failure rates are 0.03, 0.08 and 0.02, and its repair rates 0.1, 0.5 and 0.15.
time_unit: min
lines:
  - name: Three machines
    stations:
      - {name: M1, rate: 1, mttf: 33.333333333333336, mttr: 10, buffer: 40}
      - {name: M2, rate: 1, mttf: 12.5, mttr: 2, buffer: 40}
      - {name: M3, rate: 1, mttf: 50, mttr: 6.666666666666667}
