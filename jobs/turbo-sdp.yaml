# Five-fold cross-validation on the public sample of the SDP tasks: 89 sentences. Try --corpus psd too.

parser: sdp
corpus: dm
folds: 5
annotation: given     # the file's lemmas and tags; the annotator adds trees
iterations: 10
learner: {rule: mira, c: 0.01, hash_bits: 19, shards: 1}
pruner: {hash_bits: 18, shards: 1, iterations: 5, threshold: 0.01}   # so little data leaves it unsure of most arcs
