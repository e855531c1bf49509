# The three AMR parsers in one model, which merges their graphs by a vote on each triple.

parser: ensemble
corpus: starter       # model-labelled, and in the package; try --corpus little-prince
members:              # job files, or finished models; a tie goes to the earlier
  - turbo.yaml
  - joint.yaml
  - dagger.yaml
