"""Looking at the lattice of a program given as text, with `$0` for the cursor."""

from qls.view.source import Source
from support.programs import analyze, cursor


class Look:
    def __init__(self, marked, arch=None):
        text, offset = cursor(marked)
        self.source = Source(analyze(text, arch))
        self.moment = self.source.moment_at(offset)

    @property
    def picture(self):
        return self.source.picture(self.moment)

    def move(self, move):
        self.moment = self.source.moved(self.moment, move)
        return self.place()

    def place(self):
        """The calls and the operation, as they are written."""
        return " > ".join(map(self.source.quote, [*self.moment.calls, self.moment.point]))

    def cells(self, style):
        return cells(self.picture, style)

    def names(self):
        return names(self.picture)


def cells(picture, style):
    return sorted(
        one for layer in picture.layers if layer.style == style for one in layer.locations
    )


def names(picture, kind="name"):
    layers = (layer for layer in picture.layers if layer.style.endswith(kind))
    return {at: text for one in layers for at, text in zip(one.locations, one.texts, strict=True)}
