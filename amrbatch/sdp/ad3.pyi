from amrbatch.learn.arena import Arena

class FactorGraph:
    def __new__(cls, arena: Arena, most_variables: int) -> FactorGraph: ...
