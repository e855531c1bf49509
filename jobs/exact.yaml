# A baseline for vdagger.yaml: exact imitation, which learns only from the expert's own states.

corpus: starter       # model-labelled, and in the package; try --corpus little-prince
algorithm: exact
iterations: 10        # the instances are collected once, so these are just more epochs; paper: 1
alpha: null           # no alpha-bound, which was better on Little Prince dev; paper: 1

learner:
  rule: arow
  c: 1000
  epochs: 5           # in each iteration
  margin: 1           # also update on a narrow win; paper: 0
