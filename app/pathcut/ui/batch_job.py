"""Writing a teacher's set, as a job for the worker process. Nothing here imports Qt."""

from collections.abc import Iterator

from pathcut.report.batch.order import Order


def make_batch(order: Order) -> Iterator[tuple[str, object]]:
    from pathcut.report.batch.writing import write_batch

    for news in write_batch(order):
        yield "batch", news
