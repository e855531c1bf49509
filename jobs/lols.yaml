# LOLS (Chang et al. 2015), with targeted exploration.

corpus: starter       # model-labelled, and in the package; try --corpus little-prince
algorithm: lols       # the classifier rolls in; a whole roll-out is the expert's or the classifier's
iterations: 5
decay: 0.3            # the expert takes 0.7^(n-1) of the roll-outs in iteration n
window: 2             # train on this iteration's instances and those of the two before it
alpha: 1              # drop an instance after one mistake

tau: 2.0              # explore the actions that score this close to the best; infinity explores them all
roll_out_limit: 10    # and no more than ten in a state

learner:
  rule: arow
  c: 1000
  epochs: 5           # in each iteration
  margin: 1           # also update on a narrow win, which spreads the scores; paper: 0
