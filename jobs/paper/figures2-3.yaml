# Figures 2 and 3: targeted exploration, by iteration and by time, without focused costing.

job: base.yaml
grid:
  exploration:
    - {name: DAgger, set: {algorithm: dagger}}
    - {name: tau=0.02, set: {tau: 0.02, focused_costing: null}}
    - {name: tau=0.05, set: {tau: 0.05, focused_costing: null}}
    - {name: tau=0.10, set: {tau: 0.10, focused_costing: null}}
    - {name: tau=0.20, set: {tau: 0.20, focused_costing: null}}
    - {name: tau=infinity, seeds: [1], set: {tau: infinity, focused_costing: null, iterations: 3}}
seeds: [1, 2, 3]
baseline: DAgger
