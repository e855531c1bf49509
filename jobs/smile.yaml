# SMILe (Ross and Bagnell 2010). There are no roll-outs.
# The model is a mixture of every iteration's classifier, in which the first has the largest share.

corpus: starter       # model-labelled, and in the package; try --corpus little-prince
algorithm: smile      # the expert's action costs 0, and every other 1
iterations: 5
decay: 0.3            # the expert takes 0.7^(n-1) of the steps in iteration n
window: 2             # train on this iteration's instances and those of the two before it
alpha: 1              # drop an instance after one mistake

learner:
  rule: arow
  c: 1000
  epochs: 5           # in each iteration
  margin: 1           # also update on a narrow win, which spreads the scores; paper: 0
