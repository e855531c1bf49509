# V-DAgger with every setting of Goodman, Vlachos and Naradowsky (2016) pinned, so that a change of default
# changes no experiment. The sweeps in this folder start from it.

corpus: little-prince
aligner: rules
features: [paper]
loss: naive-smatch
reentrancy: false     # the paper's graphs are trees

algorithm: vdagger
iterations: 5         # paper: 10 for DAgger and 20 for V-DAgger
decay: 0.3
window: 2
alpha: 1
alpha_scope: iteration  # which the paper leaves open

tau: 0.10
roll_out_limit: 10
samples: 1
unexplored: worst
focused_costing: {steps: 5, increase: 5}

learner:
  rule: arow
  c: 1000
  margin: 0
  epochs: 5
  warm_start: true    # which the paper leaves open
  hash_bits: 22
