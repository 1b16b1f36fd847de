"""Turns the figures of a replay into SVG frames, writing and keeping each distinct shape once."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.text import Text

from explorer.figures.paper import encoding
from explorer.figures.web.markup import Html, joined

_NAMESPACE = re.compile(r"\{.*\}")
_COORDINATES = ("d", "x", "y")
_SURPLUS_DIGITS = re.compile(r"(?<=\.\d\d)\d+")
"""Beyond a hundredth of a point."""


class StoredFrame(NamedTuple):
    """One picture, as places in a `ShapeStore`."""

    view_box: str
    shapes: list[int]
    """From back to front."""


class ShapeStore:
    """The shapes of all frames. Axes, legends and finished jobs recur in most of them."""

    def __init__(self) -> None:
        self._places: dict[Html, int] = {}
        self._definitions: dict[str, Html] = {}
        self._last_frame: dict[tuple[Artist, str], list[int]] = {}
        """The places of each artist's shapes. A title is one artist with changing words."""
        self.characters: set[str] = set()
        """Those that occur in the frames' text."""

    def add(self, figure: Figure) -> StoredFrame:
        """Take in a figure, inside `house_style`.

        An artist that the last figure had too must not have changed, and is not written again.
        """
        keys = [
            (artist, artist.get_text() if isinstance(artist, Text) else "")
            for artist in _back_to_front(figure)
            if artist.get_visible()
        ]
        known = {key: self._last_frame[key] for key in keys if key in self._last_frame}
        new = {f"part-{number}": key for number, key in enumerate(keys) if key not in known}
        for name, (artist, _) in new.items():
            artist.set_gid(name)
        for artist, _ in known:
            artist.set_visible(False)
        root = ElementTree.fromstring(encoding.svg(figure))
        for artist, _ in known:
            artist.set_visible(True)
        groups = {new[group.attrib["id"]]: group for group in root.iter() if group.get("id") in new}
        self._take_definitions(root)
        self._last_frame = known | {key: self._stored(groups.get(key)) for key in new.values()}
        places = [place for key in keys for place in self._last_frame[key]]
        return StoredFrame(root.attrib["viewBox"], places)

    def _stored(self, group: Element | None) -> list[int]:
        """The places of a group's shapes. An artist that draws nothing has no group."""
        shapes = map(_markup, _ungrouped([] if group is None else [group]))
        return [self._places.setdefault(shape, len(self._places)) for shape in shapes]

    def _take_definitions(self, root: Element) -> None:
        """Tidy an SVG file's elements, and move its definitions into the store."""
        for element in root.iter():
            _tidy(element)
            self.characters.update(element.text or "")
        for parent in root.findall(".//defs/.."):
            for definitions in parent.findall("defs"):
                parent.remove(definitions)
                # matplotlib names a definition after its content, so frames agree on the names.
                for each in definitions.iterfind("*[@id]"):
                    self._definitions[each.attrib["id"]] = _markup(each)

    @property
    def shapes(self) -> list[Html]:
        return list(self._places)

    @property
    def definitions(self) -> Html:
        """The markers and clip paths that the shapes refer to."""
        return joined(*self._definitions.values())


def _back_to_front(figure: Figure) -> Iterator[Artist]:
    """The artists of a page, in the order in which matplotlib draws them."""
    yield figure.patch
    for axes in figure.axes:
        yield axes.patch
        others = (artist for artist in axes.get_children() if artist is not axes.patch)
        yield from sorted(others, key=Artist.get_zorder)
    yield from sorted(figure.artists, key=Artist.get_zorder)


def _tidy(element: Element) -> None:
    """Drop what HTML does not need: namespaces, indentation, groups' names and surplus digits."""
    element.tag = _NAMESPACE.sub("", element.tag)
    element.attrib = {_NAMESPACE.sub("", key): value for key, value in element.attrib.items()}
    element.tail = None
    if len(element):
        element.text = None
    if element.tag == "g":
        element.attrib.pop("id", None)
    if element.get("transform", "").startswith("rotate(-0 "):
        del element.attrib["transform"]
    for key in _COORDINATES:
        if key in element.attrib:
            element.set(key, " ".join(_SURPLUS_DIGITS.sub("", element.attrib[key]).split()))


def _ungrouped(elements: Iterable[Element]) -> Iterator[Element]:
    """The shapes in drawing order, taken out of the groups that have no effect on them."""
    for child in elements:
        if child.tag == "g" and not child.attrib:
            yield from _ungrouped(child)
        else:
            yield child


def _markup(element: Element) -> Html:
    return Html(ElementTree.tostring(element, encoding="unicode"))
