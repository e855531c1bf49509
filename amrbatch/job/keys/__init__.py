"""The keys of a job file, as frozen models, and the reader that checks a file against them."""
