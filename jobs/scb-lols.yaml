# LOLS for structured contextual bandits (Chang et al. 2015).
# It learns from one random deviation in each sentence, so it needs far more data than lols.yaml.

corpus: starter       # model-labelled, and in the package; try --corpus little-prince
algorithm: scb-lols   # the classifier rolls in; a whole roll-out is the expert's or the classifier's
iterations: 5
decay: 0.3            # the expert takes 0.7^(n-1) of the roll-outs in iteration n
window: 2             # train on this iteration's instances and those of the two before it
alpha: 1              # drop an instance after one mistake

learner:
  rule: arow
  c: 1000
  epochs: 5           # in each iteration
  margin: 1           # also update on a narrow win, which spreads the scores; paper: 0
