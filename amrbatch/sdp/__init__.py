"""The second-order graph parser of Martins and Almeida (2014)."""
