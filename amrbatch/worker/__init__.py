"""Work units, and the executors that run them."""
