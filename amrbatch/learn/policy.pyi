from amrbatch.learn.mixture import Classifiers

class Policy:
    def __init__(self, classifiers: Classifiers) -> None: ...
