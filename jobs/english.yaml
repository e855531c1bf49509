# The shipped English model: amrbatch/data/english.amrb is this job's model.amrb.
# The silver corpus is for research use only. For a model without it, delete its line.

parser: turbo
corpora:                # convert: to the conventions of release 3.0
  - {corpus: starter}
  - {corpus: little-prince-3}
  - {corpus: wiser, convert: true}
  - {corpus: qald9, convert: true}
  - {corpus: scout}
  - {corpus: bio, convert: true}
  - {corpus: silver, silver: true, convert: true, uncased: 0.1}
dictionaries: true      # ISI's frames and word lists, and
frames: true            # PropBank's aliases, for words that training never shows

silver: {iterations: 2, least_aligned: 0.75}
iterations: 5
tagger: {iterations: 5}
pruner: {c: 0.15, iterations: 1, threshold: 0.015}
parts: [arcs, labels, tops]   # first-order only, for speed
learner: {rule: adagrad, c: 0.02}
keep: 4000000           # weights in each table, of a byte each
