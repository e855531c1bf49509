# The shipped English model: amrbatch/data/english.amrb is this job's model.amrb.
#
# The silver corpus is for research use only. For a model without it, delete its line.
# A weight is how many times each training sentence is taken. Dev and test sets are pooled, and never trained on.

corpora:
  - {corpus: starter, weight: 3}
  - {corpus: little-prince-3, weight: 3}
  - {corpus: wiser, weight: 3}        # every tenth graph is dev
  - {corpus: qald9, weight: 3}        # the same
  - {corpus: scout, weight: 1}
  - {corpus: bio, weight: 1}
  - {corpus: silver, weight: 1}
dictionaries: true

algorithm: dagger
iterations: 4
decay: 0.5
window: 1
alpha: null
keep_instances: window

learner:
  rule: arow
  c: 100
  margin: 1
  epochs: 1
  hash_bits: 22
