"""The exceptions and the warning. The compiled module raises them by name."""


class Error(Exception):
    """Any failure of ohmscope. Its message names the cause and the way out."""


class InputError(Error, ValueError):
    """The graph could not be read, or has no part that can be analysed as asked."""


class NodeError(Error, LookupError):
    """A name is no node's, is the label of several, or lies outside the analysed component."""


class RequestError(Error, ValueError):
    """A keyword has a bad value, or the question has no answer on this graph."""


class OutOfMemoryError(Error, MemoryError):
    """The work would not fit in memory, and was refused."""


class RangeError(Error, ArithmeticError):
    """The answer lies beyond the range or the accuracy of 64-bit numbers."""


class OutputError(Error, OSError):
    """A file could not be written."""


class Warning(UserWarning):
    """A reading or an answer may not be what was meant. Its message names what settles that."""
