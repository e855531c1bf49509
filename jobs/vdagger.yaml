algorithm: vdagger
corpus: starter
