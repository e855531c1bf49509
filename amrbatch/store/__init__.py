"""What is kept on disk: the instance cache, and checked files of arrays."""
