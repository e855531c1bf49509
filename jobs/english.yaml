# The shipped English model: amrbatch/data/english.amrb is this job's model.amrb.
# The silver corpus is for research use only. For a model without it, delete its line.

corpora:                # a weight is how many times each training sentence is taken
  - {corpus: starter, weight: 3}
  - {corpus: little-prince-3, weight: 3}
  - {corpus: wiser, weight: 3}
  - {corpus: qald9, weight: 3}
  - {corpus: scout, weight: 1}
  - {corpus: bio, weight: 1}
  - {corpus: silver, weight: 1}
aligner: rules
dictionaries: true      # ISI's word lists, for the aligner

algorithm: dagger       # on Little Prince dev it is as good as V-DAgger, and it needs no roll-outs
iterations: 3
decay: 0.5
window: 1
alpha: null
keep_instances: window  # an iteration's instances take about 2GB
keep: 6000000           # weights in the model, of a byte each

learner:
  rule: arow
  c: 100
  margin: 1
  epochs: 1
  hash_bits: 23
