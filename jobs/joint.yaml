# The incremental joint parser of Zhou et al. (2016): concepts and relations in one beam.

parser: joint
corpus: starter       # model-labelled, and in the package; try --corpus little-prince
dictionaries: true    # ISI's frames and word lists, for the VERB rule and for core roles
mode: joint           # or pipeline, or gold-concepts
beam: 4
update: max-violation
features: [jamr, lexical, syntax]
iterations: 5
