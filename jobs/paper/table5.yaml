# Table 5's row for The Little Prince (lpp).

job: base.yaml
grid:
  algorithm: [exact, dagger, vdagger]
seeds: [1, 2, 3]
baseline: exact
test: true
