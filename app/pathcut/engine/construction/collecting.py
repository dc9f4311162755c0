"""Making room in a manager."""

from oxidd.bcdd import BCDDManager


class Collector:
    """oxidd collects its garbage only when all but full, which is too late for a large operation."""

    def __init__(self, capacity: int) -> None:
        self.manager = BCDDManager(capacity, capacity >> 1, 1)
        self._capacity, self._threshold = capacity, capacity // 2

    def make_room(self) -> None:
        if self.manager.approx_num_inner_nodes() > self._threshold:
            self.manager.gc()
            self._threshold = (self.manager.num_inner_nodes() + self._capacity) // 2
