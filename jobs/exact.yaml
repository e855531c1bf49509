algorithm: exact
corpus: starter
