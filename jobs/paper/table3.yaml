# Table 3: each classifier with and without the alpha-bound, for exact imitation and DAgger.

job: base.yaml
grid:
  algorithm: [exact, dagger]
  alpha: [null, 1]
  classifier:
    - {name: AROW C=10, set: {learner.rule: arow, learner.c: 10}}
    - {name: AROW C=100, set: {learner.rule: arow, learner.c: 100}}
    - {name: AROW C=1000, set: {learner.rule: arow, learner.c: 1000}}
    - {name: PA C=100, set: {learner.rule: pa, learner.c: 100}}
    - {name: perceptron, set: {learner.rule: perceptron}}
seeds: [1, 2, 3]
baseline: exact, alpha=null, AROW C=1000
