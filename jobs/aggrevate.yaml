# AggreVaTe (Ross and Bagnell 2014).
# It learns from one random deviation in each sentence, so it needs far more data than vdagger.yaml.

corpus: starter       # model-labelled, and in the package; try --corpus little-prince
algorithm: aggrevate  # the classifier rolls in, and the expert rolls out
iterations: 5
window: 2             # train on this iteration's instances and those of the two before it
alpha: 1              # drop an instance after one mistake

learner:
  rule: arow
  c: 1000
  epochs: 5           # in each iteration
  margin: 1           # also update on a narrow win, which spreads the scores; paper: 0
