from cpython.object cimport PyObject, PyTypeObject


cdef inline object new_tuple(type named, tuple fields):
    """`named(*fields)`, without the named tuple's own constructor, which runs in Python."""
    cdef tuple arguments = (fields,)
    return (<PyTypeObject*>tuple).tp_new(named, <PyObject*>arguments, NULL)
