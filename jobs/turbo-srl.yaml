# Semantic roles: PropBank's senses and roles over the English Web Treebank, as arcs between head words.
# The parser is that of Martins and Almeida (2014). It finds the predicates itself, on predicted trees.

parser: sdp
corpus: propbank
iterations: 10
parts: [predicates, arcs, labels, siblings, consecutive-siblings, co-parents, consecutive-co-parents, grandparents]
costs: {wrong: 0.4, missed: 0.6}
learner: {rule: mira, c: 0.01, hash_bits: 23}
pruner: {threshold: 1.0e-4}
