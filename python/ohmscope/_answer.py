"""What a method gives back."""

from __future__ import annotations

import os
from typing import Any

from . import _native
from ._errors import OutOfMemoryError, OutputError, RequestError
from ._tasks import finish

# The fields that are lists of rows, and may be empty.
ROWS = ("nodes", "arcs", "leaks", "routes", "targets", "communities", "steps", "edges")
# A table of more lines than twice this is shown by this many from its start and from its end.
SHOWN_LINES = 30


class Answer:
    """A command's JSON document, with an attribute for each field. `dir` lists them.

    A list of rows is a dict of columns, which `pandas.DataFrame` takes. A column of numbers is a
    NumPy array, with NaN for null. The `rows` of a matrix are one array with two axes.
    """

    def __init__(self, document: _native.Answer | Transcript) -> None:
        """Answers come from the methods of `Graph`."""
        self._document = document
        if self.schema == "ohmscope.matrix/1" and isinstance(document, _native.Answer):
            self.__dict__["rows"] = matrix_of(document, len(self.ids))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._document.names():
            raise AttributeError(f"this answer has no field {name}; its fields are {', '.join(self._names())}")
        # A field is converted when it is first read, since it may have millions of rows.
        value = self._document.field(name)
        if name in ROWS and isinstance(value, list) and not value:
            value = NoRows()
        self.__dict__[name] = value
        return value

    def __dir__(self) -> list[str]:
        return [*self._names(), "save"]

    def __repr__(self) -> str:
        lines = self._text(None).rstrip().split("\n")
        if len(lines) > 2 * SHOWN_LINES + 1:
            lines[SHOWN_LINES:-SHOWN_LINES] = [f"... {len(lines) - 2 * SHOWN_LINES:,} more lines ..."]
        return "\n".join(lines)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file that the command's `-o` writes: .json, .csv or .txt, and for some .png, .svg or .npy.

        A selection that is saved as JSON opens with `ohmscope GRAPH --selection FILE`.
        """
        if isinstance(self._document, Transcript):
            self._document.save(os.fsdecode(path))
        else:
            finish(self._document.save(os.fsdecode(path)))

    def _names(self) -> list[str]:
        return list(dict.fromkeys([*self._document.names(), *(it for it in self.__dict__ if it == "rows")]))

    def _text(self, extension: str | None) -> str:
        if isinstance(self._document, Transcript):
            return self._document.texts[extension]
        return finish(self._document.text(extension))


class NoRows(dict[str, Any]):
    """The columns of a list that has no row. Whichever is asked for is empty."""

    def __missing__(self, name: str) -> Any:
        import numpy

        return numpy.empty(0)


class Transcript:
    """A small document in full, which can pass from one process to another."""

    def __init__(self, document: _native.Answer) -> None:
        self.fields = {name: document.field(name) for name in document.names()}
        self.texts = {extension: finish(document.text(extension)) for extension in (None, "json", "csv", "txt")}

    def names(self) -> list[str]:
        return list(self.fields)

    def field(self, name: str) -> Any:
        return self.fields[name]

    def save(self, path: str) -> None:
        extension = os.path.splitext(path)[1].lower().lstrip(".") or "json"
        if extension not in self.texts:
            raise RequestError(f"cannot tell what to write to {path}; a selection is saved as .json, .csv or .txt")
        try:
            with open(path, "wb") as file:
                file.write(self.texts[extension].encode())
        except OSError as error:
            raise OutputError(f"cannot write {path}: {error.strerror}") from error


def matrix_of(document: _native.Answer, size: int) -> Any:
    import numpy

    try:
        entries = numpy.empty(size * size)
        filled = 0
        while block := document.take_block():
            part = numpy.frombuffer(block, "<f8")
            entries[filled : filled + len(part)] = part
            filled += len(part)
    except MemoryError:
        raise OutOfMemoryError("there is not enough memory to hold the matrix") from None
    return entries.reshape(size, size)
