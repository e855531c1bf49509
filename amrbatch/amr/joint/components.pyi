from amrbatch.amr.joint.edges import EdgeScorer

MOST_CHILDREN: int
MOST_PARENTS: int
WINDOW: int
FAR: int

class ComponentSearch:
    def __new__(cls, edges: EdgeScorer, size: int) -> ComponentSearch: ...
