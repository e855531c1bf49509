# The shipped LEAMR aligner: amrbatch/data/aligner.amrb is this job's model.amrb.
# To fit one to your own corpus: amrbatch align CORPUS --train -o PREFIX

parser: aligner
corpora:                  # only their training splits are read
  - {corpus: little-prince-3}
  - {corpus: bio}
  - {corpus: wiser}
  - {corpus: qald9}
  - {corpus: scout}
  - {corpus: starter}
iterations: 2             # of EM, for each layer
embed_annotator: false    # the package has it already
