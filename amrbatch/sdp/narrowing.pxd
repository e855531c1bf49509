from libc.stdint cimport uint8_t

from amrbatch.sdp.parts cimport Parts


cdef int narrow(Parts parts, uint8_t* is_open, double* gains) except -1
