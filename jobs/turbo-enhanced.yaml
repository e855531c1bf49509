# The enhanced Universal Dependencies of the English Web Treebank, from its tokens, on predicted trees.

parser: sdp
corpus: ewt
iterations: 3
learner: {rule: mira, c: 0.01, hash_bits: 23}
