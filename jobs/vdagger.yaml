# The main job: V-DAgger as in Goodman, Vlachos and Naradowsky (2016), with the paper's best settings.
# Two of them are changed, because that was better on Little Prince dev; the paper's value is beside each.

corpus: starter       # model-labelled, and in the package; try --corpus little-prince
algorithm: vdagger    # roll in and roll out with a mixture of the expert and the classifier
iterations: 10        # paper: 20
decay: 0.3            # the expert takes 0.7^(n-1) of the steps in iteration n
window: 2             # train on this iteration's instances and those of the two before it
alpha: 1              # drop an instance after one mistake

tau: 2.0              # explore the actions that score this close to the best; paper: 0.10, with no margin
roll_out_limit: 10    # and no more than ten in a state
focused_costing:      # the classifier starts each roll-out, and the expert finishes it
  steps: 5
  increase: 5         # more steps for the classifier in each iteration

learner:
  rule: arow
  c: 1000
  epochs: 5           # in each iteration
  margin: 1           # also update on a narrow win, which spreads the scores; paper: 0
