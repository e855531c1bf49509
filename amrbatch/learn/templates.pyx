"""Feature templates, defined by their names.

A task describes a state as an array of values, one for each of its named atoms. The template
`s0.lemma+b0.pos` joins two atoms. Its feature is a hash of that name and the two values, so it stays the
same whatever atoms and templates are added later.
"""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport uint32_t

from amrbatch.learn.episode cimport Choices, add_feature
from amrbatch.learn.hashing cimport ABSENT, combine, hash_text


cdef class Templates:
    """`names`, compiled against `atoms`: a mapping from each atom's name to the index of its value."""

    def __cinit__(self, names, atoms):
        self.names = tuple(names)
        self.count = len(self.names)
        self.table = <Template*>PyMem_Calloc(self.count + 1, sizeof(Template))
        if self.table == NULL:
            raise MemoryError
        for index, name in enumerate(self.names):
            parts = name.split("+")
            if len(parts) > MAX_ATOMS:
                raise ValueError(f"feature template '{name}' joins more than {MAX_ATOMS} atoms")
            self.table[index].name = hash_text(name)
            self.table[index].size = len(parts)
            for position, part in enumerate(parts):
                if part not in atoms:
                    raise ValueError(f"feature template '{name}' has an unknown atom, '{part}'")
                self.table[index].atoms[position] = atoms[part]

    def __dealloc__(self):
        PyMem_Free(self.table)

    cdef int emit(self, const uint32_t* values, Choices choices, int owner) except -1:
        """Add the feature of each template none of whose atoms is ABSENT."""
        cdef const Template* template
        cdef uint32_t feature, value
        cdef int index, position
        for index in range(self.count):
            template = &self.table[index]
            feature = template.name
            for position in range(template.size):
                value = values[template.atoms[position]]
                if value == ABSENT:
                    break
                feature = combine(feature, value)
            else:
                add_feature(choices, owner, feature)
                if choices.trace is not None:
                    choices.trace.append((owner, self.names[index], _values_of(template, values)))
        return 0


cdef tuple _values_of(const Template* template, const uint32_t* values):
    return tuple([values[template.atoms[position]] for position in range(template.size)])
