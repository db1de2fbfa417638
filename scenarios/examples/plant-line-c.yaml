version: 1
description: >-
  Tempelmeier's line C, with the parameters given in github.com/myrazhang/BAP_Int. The time unit is assumed,
  and that repository's reference allocation stands as the installed one.
time_unit: s
lines:
  - name: Line C
    flow: parts
    stations:
      - {name: S1, cycle_time: 233, mttf: 2427.273, mttr: 300, buffer: 21}
      - {name: S2, cycle_time: 233, mttf: 2200, mttr: 300, buffer: 31}
      - {name: S3, cycle_time: 234, mttf: 2100, mttr: 300, buffer: 20}
      - {name: S4, cycle_time: 216, mttf: 2007.692, mttr: 300, buffer: 24}
      - {name: S5, cycle_time: 212, mttf: 1200, mttr: 300, buffer: 19}
      - {name: S6, cycle_time: 220, mttf: 2007.762, mttr: 300, buffer: 4}
      - {name: S7, cycle_time: 255, mttf: 7200, mttr: 300, buffer: 12}
      - {name: S8, cycle_time: 257, mttf: 7200, mttr: 300}
