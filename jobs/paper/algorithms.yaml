# The eight algorithms of Table 2, side by side.

job: base.yaml
grid:
  algorithm:
    - exact
    - {name: searn, set: {algorithm: searn, focused_costing: null}}  # which would replace its roll-outs
    - lols
    - scb-lols
    - smile
    - dagger
    - vdagger
    - aggrevate
seeds: [1, 2, 3]
baseline: exact
