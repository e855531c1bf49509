"""Memory for the work on one sentence, which is all freed at once."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.string cimport memset

cdef enum:
    ALIGNMENT = 16
    BLOCK = 1 << 16


cdef class Arena:
    def __dealloc__(self):
        cdef void* block
        while self.blocks != NULL:
            block = self.blocks
            self.blocks = (<void**>block)[0]
            PyMem_Free(block)

    cdef void* take(self, size_t count, size_t size) except NULL:
        """Zeroed room for `count` items."""
        cdef size_t wanted = (count * size // ALIGNMENT + 1) * ALIGNMENT
        cdef void* block
        if wanted > self.left:
            block = PyMem_Malloc(ALIGNMENT + max(wanted, <size_t>BLOCK))
            if block == NULL:
                raise MemoryError
            (<void**>block)[0] = self.blocks
            self.blocks, self.free, self.left = block, <char*>block + ALIGNMENT, max(wanted, <size_t>BLOCK)
        self.free += wanted
        self.left -= wanted
        return memset(self.free - wanted, 0, wanted)
