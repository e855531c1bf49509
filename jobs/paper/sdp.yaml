# Martins and Almeida (2014), for holders of the SDP corpora (LDC2016T10). It was not run on them.
# The paper trains on sections 00 to 19 and tunes on section 20. Put those in two files, then:
#
#   amrbatch run paper/sdp --train train.dm.sdp --dev dev.dm.sdp --test en.id.dm.sdp

parser: sdp
annotation: given     # the file's lemmas and tags
syntax: true          # the open track, with the annotator's trees; false is the closed track
features: [paper]
iterations: 10
costs: {wrong: 0.4, missed: 0.6}
learner: {rule: mira, c: 0.01, hash_bits: 24}
pruner: {threshold: 1.0e-4, hash_bits: 22}
