cdef class Arena:
    cdef void* blocks  # the newest, which begins with the address of the one before it
    cdef char* free
    cdef size_t left

    cdef void* take(self, size_t count, size_t size) except NULL
