from amrbatch.learn.records import Batch, count_instances


def teach(learner, record, counters=None, alpha=0):
    """Learn from a batch of one record. By default none of its instances has had a mistake."""
    batch = Batch()
    batch.add(record, bytearray(count_instances(record)) if counters is None else counters)
    return learner.learn_batch(batch, alpha)
