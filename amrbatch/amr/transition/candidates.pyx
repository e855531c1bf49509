"""A lexicon as flat arrays. Every index is checked here, so a damaged model cannot lead the core astray."""

from amrbatch.amr.transition.actions cimport MAX_LABELS, MAX_ROLES
from amrbatch.learn.hashing cimport hash_text

import numpy as np

from amrbatch.amr.transition.lexicon import UNSEEN, inserted_key
from amrbatch.amr.triples import plain_direction


cdef class Candidates:
    def __cinit__(self, lexicon):
        self.lexicon = lexicon
        if not 0 < len(lexicon.roles) <= MAX_ROLES or len(lexicon.labels) > MAX_LABELS:
            raise ValueError("the lexicon has too many labels or roles")
        self.entry_index = {key: index for index, key in enumerate(lexicon.entries)}
        self.role_index = {role: index for index, role in enumerate(lexicon.roles)}
        self.unseen = self.entry_index[UNSEEN]

        offsets, items = [0], []
        for lists in lexicon.entries.values():
            if len(lists) != N_USES:
                raise ValueError("an entry of the lexicon has the wrong size")
            for use, indices in enumerate(lists):
                limit = len(lexicon.roles if use >= HEAD_ROLE else lexicon.labels)
                if indices and not 0 <= min(indices) <= max(indices) < limit:
                    raise ValueError("an entry of the lexicon names a label that it does not have")
                items += indices
                offsets.append(len(items))
        self.offsets = np.array(offsets, np.int32)
        self.items = np.array([*items, 0], np.int32)  # so that an empty list at the end has an address

        inserted_entries = [self.entry(inserted_key(label)) for label in lexicon.labels]
        self.inserted_entries = np.array(inserted_entries, np.int32)
        self.concepts = np.array([hash_text(label) for label in lexicon.labels], np.uint32)
        self.role_names = np.array([hash_text(role) for role in lexicon.roles], np.uint32)
        directions = [plain_direction(role) for role in lexicon.roles]
        self.relations = np.array([hash_text(relation) for relation, _ in directions], np.uint32)
        self.is_inverse = np.array([is_inverse for _, is_inverse in directions], np.uint8)

    def __reduce__(self):
        return Candidates, (self.lexicon,)

    cdef int entry(self, str key) except -1:
        return self.entry_index.get(key, self.unseen)

    cdef Span listed(self, int entry, Use use) noexcept:
        cdef int start = self.offsets[entry * N_USES + use]
        return Span(&self.items[start], self.offsets[entry * N_USES + use + 1] - start)
