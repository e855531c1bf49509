"""From bytes to sentences with tags, lemmas, names and Universal Dependencies trees."""
