algorithm: dagger
corpus: starter
