cpdef list numbered(source, list branches)
