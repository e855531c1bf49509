# SEARN (Daumé III, Langford and Marcu 2009), with targeted exploration.
# The model is a mixture of every iteration's classifier, in which the newest has the largest share.

corpus: starter       # model-labelled, and in the package; try --corpus little-prince
algorithm: searn      # roll in and roll out with the expert and the mixture; train on the newest instances
iterations: 5
decay: 0.3            # the expert takes 0.7^(n-1) of the steps in iteration n
alpha: 1              # drop an instance after one mistake

tau: 2.0              # explore the actions that score this close to the best; infinity explores them all
roll_out_limit: 10    # and no more than ten in a state
focused_costing: null # who acts is drawn at every step of a roll-out

learner:
  rule: arow
  c: 1000
  epochs: 5           # in each iteration
  margin: 1           # also update on a narrow win, which spreads the scores; paper: 0
