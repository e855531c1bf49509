"""The tokens that need none of the tokeniser's rules. Most do not, and trying the rules is slow."""


def scan_plain(str text not None, Py_ssize_t start, dict fused not None, list spans not None):
    """Add the spans of plain tokens from `start` on, and return where the next token or the end is.

    Plain are letters before a space or a comma and a space, a mark before a space, and a comma, quote or
    bracket that nothing modifies. `text` is the tokeniser's stand-in, and `fused` says where words part.
    """
    cdef Py_ssize_t end
    cdef Py_UCS4 first
    while 0 <= start < len(text):
        first, end = text[start], start + 1
        if is_letter(first):
            while is_letter(at(text, end)):
                end += 1
            if at(text, end + (at(text, end) == ",")) != " ":
                break
            cut = fused.get(text[start:end].lower())
            if cut is not None:
                spans.append((start, start + cut))
                start += cut
        elif first in ".?!;:'-":
            if at(text, end) != " ":
                break
        elif first in ',"()':
            if at(text, end) in "\u0301\u200d":
                break
        elif first != " ":
            break
        if first != " ":
            spans.append((start, end))
        start = end
    return start


cdef inline Py_UCS4 at(str text, Py_ssize_t index) noexcept:
    """Beyond the end there are spaces."""
    if index < len(text):
        return text[index]
    return " "


cdef inline bint is_letter(Py_UCS4 character) noexcept:
    return "a" <= character <= "z" or "A" <= character <= "Z"
