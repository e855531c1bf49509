# Reading the rows of a weight table in spans: runs of slots that one instruction adds.

from libc.stdint cimport int8_t, uint32_t

from amrbatch.learn.episode cimport MAX_ACTIONS, SLOTS, Choices, slot_of
from amrbatch.learn.weights cimport Instance, prefetch

ctypedef fused Cell:
    float
    int8_t

cdef enum:
    LINE = 64  # bytes in a cache line


cdef struct Spans:
    int count
    int starts[MAX_ACTIONS]
    int places[MAX_ACTIONS]  # of each action's slot, if the spans are laid end to end
    int n_features  # shared and own together


cdef inline Instance instance_of(Choices choices) noexcept:
    cdef Instance instance
    instance.n_actions = choices.n_actions
    instance.n_shared = choices.n_shared
    instance.actions = &choices.actions[0]
    instance.own_counts = &choices.own_counts[0]
    instance.features = &choices.features[0]
    return instance


cdef inline void cover(const Instance* instance, int width, Spans* spans) noexcept nogil:
    """Find spans that hold the slots of all actions."""
    cdef int index, slot, count = 0, start = -width, n_features = instance.n_shared
    for index in range(instance.n_actions):
        n_features += instance.own_counts[index]
        slot = slot_of(instance.actions[index])
        if not start <= slot < start + width:
            start = spans.starts[count] = min(slot, SLOTS - width)
            count += 1
        spans.places[index] = width * (count - 1) + slot - start
    spans.count, spans.n_features = count, n_features


cdef inline void prefetch_spans(const Cell* table, uint32_t mask, const Instance* instance, int width,
                                const Spans* spans) noexcept nogil:
    """Waiting for memory is most of the time that scoring takes, so ask for every cache line at once."""
    cdef int index, first = 0, line = LINE // sizeof(Cell)
    for index in range(1, spans.count + 1):
        if index == spans.count or not 0 < spans.starts[index] - spans.starts[index - 1] <= line:
            prefetch_slots(table, mask, instance, spans.starts[first], spans.starts[index - 1] + width - 1)
            first = index
    for index in range(instance.n_shared, spans.n_features):
        prefetch(table + (instance.features[index] & mask))


cdef inline void prefetch_slots(const Cell* table, uint32_t mask, const Instance* instance, int first,
                                int last) noexcept nogil:
    cdef int feature, slot = first, line = LINE // sizeof(Cell)
    while True:
        for feature in range(instance.n_shared):
            prefetch(table + slot + (instance.features[feature] & mask))
        if last == slot:
            return
        slot = min(slot + line, last)
