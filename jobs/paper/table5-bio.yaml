# The comparison of Table 5 on the Bio corpus, which the paper does not use.

job: base.yaml
set:
  corpus: bio
grid:
  algorithm: [exact, dagger, vdagger]
seeds: [1, 2, 3]
baseline: exact
test: true
