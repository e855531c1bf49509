"""Feature templates, defined by their names.

A task describes a state as an array of values, one for each of its named atoms. The template
`s0.lemma+b0.pos` joins two atoms. Its feature is a hash of that name and the two values, so it stays the
same whatever atoms and templates are added later.

Each step of a hash waits for the one before it. So a batch of templates is hashed side by side: first every
template's first atom, then the second of those that have one, and so on.
"""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport uint32_t

from amrbatch.learn.episode cimport MAX_FEATURES, SHARED, Choices, add_feature
from amrbatch.learn.hashing cimport ABSENT, combine, hash_text


cdef extern from "lanes.h" nogil:
    bint has_lanes()

cdef extern from "combining.h" nogil:
    void extend_in_lanes(const uint32_t* hashes, const uint32_t* values, const int* atoms, int count,
                         uint32_t* extended)


cdef enum:
    BATCH = 256  # templates; a multiple of the lanes
    WORTH_LANES = 3  # the fewest hashes for which vector instructions are faster


cdef struct Batch:
    int count
    int longer_than[MAX_ATOMS]  # how many templates have more atoms than the index
    int ends[BATCH]  # where the finished hash of each template is, among the steps of `hash_batch`
    # These two have the longest templates first. Spare lanes get an atom that is safe to read.
    uint32_t names[BATCH]
    int atoms[MAX_ATOMS][BATCH]


cdef class Templates:
    """`names`, compiled against `atoms`: a mapping from each atom's name to the index of its value."""

    def __cinit__(self, names, atoms):
        self.names = tuple(names)
        self.count = len(self.names)
        self.atoms = [atoms_of(name, atoms) for name in self.names]
        self.batches = PyMem_Calloc(self.count // BATCH + 1, sizeof(Batch))
        if self.batches == NULL:
            raise MemoryError
        cdef int first
        for first in range(0, self.count, <int>BATCH):
            fill_batch(<Batch*>self.batches + first // BATCH, self.names[first:first + BATCH],
                       self.atoms[first:first + BATCH])

    def __dealloc__(self):
        PyMem_Free(self.batches)

    cdef int emit(self, const uint32_t* values, Choices choices, int owner) except -1:
        """Add the feature of each template none of whose atoms is ABSENT."""
        cdef uint32_t steps[MAX_ATOMS * BATCH]
        cdef const Batch* batch = <const Batch*>self.batches
        while batch.count:
            hash_batch(batch, values, steps)
            add_features(batch, steps, choices, owner)
            if batch.count < BATCH:
                break
            batch += 1
        if choices.trace is not None:
            trace(self, values, choices, owner)
        return 0


cdef list atoms_of(name, atoms):
    parts = name.split("+")
    if len(parts) > MAX_ATOMS:
        raise ValueError(f"feature template '{name}' joins more than {MAX_ATOMS} atoms")
    for part in parts:
        if part not in atoms:
            raise ValueError(f"feature template '{name}' has an unknown atom, '{part}'")
    return [atoms[part] for part in parts]


cdef int fill_batch(Batch* batch, tuple names, list atoms) except -1:
    cdef int rank, position
    order = [index for _, index in sorted([(-len(own), index) for index, own in enumerate(atoms)])]
    batch.count = len(names)
    for position in range(MAX_ATOMS):
        for rank in range(BATCH):
            batch.atoms[position][rank] = atoms[order[0]][0]
    for rank, index in enumerate(order):
        batch.names[rank] = hash_text(names[index])
        batch.ends[index] = (len(atoms[index]) - 1) * BATCH + rank
        for position, atom in enumerate(atoms[index]):
            batch.atoms[position][rank] = atom
            batch.longer_than[position] += 1
    return 0


cdef inline void hash_batch(const Batch* batch, const uint32_t* values, uint32_t* steps) noexcept nogil:
    """`steps` gets a row of BATCH hashes for each position: those of the templates up to that atom."""
    cdef const uint32_t* hashes = &batch.names[0]
    cdef int position, count
    for position in range(MAX_ATOMS):
        count = batch.longer_than[position]
        if count >= WORTH_LANES and has_lanes():
            extend_in_lanes(hashes, values, batch.atoms[position], count, steps)
        else:
            extend(hashes, values, batch.atoms[position], count, steps)
        hashes = steps
        steps += BATCH


cdef inline void extend(const uint32_t* hashes, const uint32_t* values, const int* atoms, int count,
                        uint32_t* extended) noexcept nogil:
    """Combine each hash with the value of its atom. It is ABSENT from the first value that is."""
    cdef int index
    cdef uint32_t value
    for index in range(count):
        value = values[atoms[index]]
        if value == ABSENT or hashes[index] == ABSENT:
            extended[index] = ABSENT
        else:
            extended[index] = combine(hashes[index], value)


cdef inline void add_features(const Batch* batch, const uint32_t* steps, Choices choices, int owner) noexcept:
    cdef int index, count = batch.count
    cdef Py_ssize_t added = 0
    cdef uint32_t feature
    cdef uint32_t* features = &choices.features[0] + choices.n_features
    if choices.n_features + count > MAX_FEATURES:
        for index in range(count):
            if steps[batch.ends[index]] != ABSENT:
                add_feature(choices, owner, steps[batch.ends[index]])
        return
    # With room for all, an absent feature can be written and then overwritten, which needs no branch.
    for index in range(count):
        feature = steps[batch.ends[index]]
        features[added] = feature
        added += feature != ABSENT
    choices.n_features += added
    if owner == SHARED:
        choices.n_shared += added
    else:
        choices.own_counts[owner] += added


cdef int trace(Templates templates, const uint32_t* values, Choices choices, int owner) except -1:
    cdef int atom
    for name, atoms in zip(templates.names, templates.atoms):
        found = tuple([values[atom] for atom in atoms])
        if ABSENT not in found:
            choices.trace.append((owner, name, found))
    return 0


def uses_lanes():
    """Whether this process hashes and scores with AVX2."""
    return has_lanes()
