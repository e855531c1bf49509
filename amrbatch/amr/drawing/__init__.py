"""Pictures of graphs: SVG that needs no other program, and DOT for those who have Graphviz."""
