# The built-in annotator: sentences, tags, lemmas, names and UD trees. This job makes the shipped model.
# Its keys are explained in docs/job-keys.md.
parser: annotator
corpus: ewt         # or train, dev and test: CoNLL-U files
seed: 1

# The keys at the top train the dependency parser.
algorithm: dagger   # with a dynamic oracle, which needs no roll-outs
iterations: 8
decay: 1.0          # after the first iteration, the parser alone rolls in
window: 0           # each iteration learns from its own instances, going on from the last weights
alpha: null         # no alpha-bound
learner:
  rule: arow
  c: 30             # better on dev than 300
  margin: 1.0       # a narrow win makes an update too
  epochs: 1
  hash_bits: 22
keep: 1500000       # the largest weights, which go into the model at a byte each

# Each group below takes the same keys for its own classifier.

tagger:
  iterations: 4
  folds: 4          # the parsers train on tags from taggers that have not seen the sentence
  learner: {c: 10, hash_bits: 21}
  keep: 500000

guide:              # a parser that reads backward, whose tree the main one sees; null for none
  iterations: 4
  folds: 4
  learner: {hash_bits: 21}
  keep: 1000000

splitter:
  iterations: 4
  learner: {hash_bits: 19}
  keep: 100000

names:              # from Universal NER, or from names_file; null for no names
  iterations: 2
  learner: {c: 10, epochs: 4, hash_bits: 18}
  keep: 200000
