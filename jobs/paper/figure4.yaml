# Figure 4: focused costing. With n/m, the classifier takes the first n steps of a roll-out, and m more in
# each later iteration.

job: base.yaml
grid:
  costing:
    - {name: none, set: {focused_costing: null}}
    - {name: 5/0, set: {focused_costing: {steps: 5, increase: 0}}}
    - {name: 2/2, set: {focused_costing: {steps: 2, increase: 2}}}
    - {name: 5/5, set: {focused_costing: {steps: 5, increase: 5}}}
    - {name: 10/10, set: {focused_costing: {steps: 10, increase: 10}}}
seeds: [1, 2, 3]
baseline: none
