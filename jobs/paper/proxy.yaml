# The paper's main experiment, on the newswire (proxy) section of LDC2014T12, for those who hold that release:
#
#   LDC2014T12=/absolute/path/of/the/release amrbatch run paper/proxy
#
# This job was not run on the corpus. Its layout is tested on made-up files only.
# The paper also has Brown clusters, which you can add with --set clusters=FILE.

train: $LDC2014T12/data/split/training/amr-release-1.0-training-proxy.txt
dev: $LDC2014T12/data/split/dev/amr-release-1.0-dev-proxy.txt
test: $LDC2014T12/data/split/test/amr-release-1.0-test-proxy.txt
aligner: rules
features: [paper]
loss: naive-smatch
reentrancy: false     # the paper's graphs are trees

algorithm: vdagger
iterations: 20
decay: 0.3
window: 2
alpha: 1
alpha_scope: iteration  # which the paper leaves open

tau: 0.10
roll_out_limit: 10
samples: 1
unexplored: worst
focused_costing: {steps: 5, increase: 5}

learner:
  rule: arow
  c: 1000
  margin: 0
  epochs: 5
  warm_start: true    # which the paper leaves open
  hash_bits: 22
