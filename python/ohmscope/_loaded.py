"""A graph that has been read, and how a call's keywords combine with those that it was loaded with."""

from __future__ import annotations

import os
from collections.abc import Mapping

from . import _native
from ._answer import Answer
from ._errors import RequestError
from ._keywords import Words, keywords_of, to_words, unknown
from ._sources import Attributed, File, input_of, is_path
from ._tasks import finish

# The command that has only the keywords that all share.
PLAINEST = "summary"
# A question's edits come after those of `load`. Its other keywords replace those of `load`.
EDITS = ("cut", "add", "close")


class Loaded:
    def __init__(self, data: object, options: Mapping[str, object]) -> None:
        options = dict(options)
        refuse_output(options)
        node_frame = None if is_path(options.get("node_table", "")) else options.pop("node_table")
        self.input = input_of(data, node_frame)
        ids = self.input.graph.ids if isinstance(self.input.graph, Attributed) else []
        self.words = to_words(PLAINEST, options, lambda name: name in ids)
        self.folder = os.getcwd()
        self.graph = finish(_native.load(self.input, self.words))

    def ask(self, command: str, options: Mapping[str, object], **own: object) -> Answer:
        """`options` are the keywords that all questions share, and `own` those of this command."""
        document = self.run(command, options, **own)
        assert document is not None, "only a call with `output` has no answer"
        return Answer(document)

    def run(self, command: str, options: Mapping[str, object], **own: object) -> _native.Answer | None:
        selection = selection_json(own)
        if selection is not None:
            # This is its name in messages.
            own["selection"] = "the selection"
        known = keywords_of(command)
        # The compiled graph itself keeps the edits and the reading.
        standing = [it for it in self.words if it[0] not in EDITS and not known[it[0]].is_for_reading]
        words = self.after(standing, command, options, own)
        return finish(_native.ask(self.graph, command, words, selection))

    def explore(self, options: Mapping[str, object], **own: object) -> Answer | None:
        from . import _explorer

        selection = selection_json(own)
        if selection is not None:
            del own["selection"]
        input = self.input
        standing = [it for it in self.words if it[0] != "seed"]
        # The explorer reads the files again, and the current folder may have changed.
        if os.getcwd() != self.folder:
            standing = [(it[0], [[self.found(it[1][0][0])]]) if it[0] == "node_table" else it for it in standing]
            if isinstance(input.graph, File):
                input = input._replace(graph=File(self.found(input.graph.path)))
        transcript = _explorer.explore(input, self.after(standing, "", options, own), selection)
        return None if transcript is None else Answer(transcript)

    def found(self, path: str) -> str:
        full = os.path.join(self.folder, path)
        return full if os.path.exists(full) else path

    def after(self, standing: Words, command: str, options: Mapping[str, object], own: Mapping[str, object]) -> Words:
        """The `standing` words that a call leaves in force, and then its own."""
        known = keywords_of(command)
        refuse_output(options)
        for name in options:
            if name in known and known[name].is_for_reading:
                raise RequestError(f"{name} says how the graph is read; give it to load()")
            if name not in known or name not in keywords_of(PLAINEST):
                raise unknown(name, [it for it in known if not known[it].is_for_reading and it != name])
        kept = [it for it in standing if it[0] in EDITS or it[0] not in options]
        return kept + to_words(command, {**options, **own}, self.graph.has_node)


def refuse_output(options: Mapping[str, object]) -> None:
    if "output" in options:
        raise RequestError("this call has no keyword output; an answer has save(FILE)")


def selection_json(keywords: Mapping[str, object]) -> str | None:
    """The JSON of the keyword `selection`, if that is an answer and not a path."""
    selection = keywords.get("selection")
    if selection is None or is_path(selection):
        return None
    if not isinstance(selection, Answer) or selection.schema != "ohmscope.select/1":
        raise RequestError("selection takes what select() or explore() gave, or the path of a saved one")
    return selection._text("json")
