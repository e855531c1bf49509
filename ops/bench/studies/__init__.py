"""Scripts that measure amrbatch against itself. Each prints figures for one page of the manual."""
