# AMR by the second-order parser of Martins and Almeida (2014): a tagger picks the concepts, and AD3 the relations.

parser: turbo
corpus: starter       # model-labelled, and in the package; try --corpus little-prince
dictionaries: true    # ISI's frames and word lists, for words that training never shows
iterations: 6
pruner: {c: 0.15, threshold: 0.01}
learner: {rule: adagrad, c: 0.02}
