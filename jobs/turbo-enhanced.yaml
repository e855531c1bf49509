# The enhanced Universal Dependencies of the English Web Treebank, from its tokens, on predicted trees.

parser: sdp
corpus: ewt
iterations: 2
learner: {rule: mira, c: 0.01, hash_bits: 23}
pruner: {threshold: 0.003}    # every word has arcs here, so the paper's 1e-4 would leave too many
