"""Stores many SVG frames of one figure compactly, by keeping each distinct shape once."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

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
        self.characters: set[str] = set()
        """Those that occur in the frames' text."""

    def add(self, svg: bytes) -> StoredFrame:
        """Take in a file that `encoding.svg` wrote."""
        root = ElementTree.fromstring(svg)
        for element in root.iter():
            _tidy(element)
            self.characters.update(element.text or "")
        for parent in root.findall(".//defs/.."):
            for definitions in parent.findall("defs"):
                parent.remove(definitions)
                # matplotlib names a definition after its content, so frames agree on the names.
                for each in definitions.iterfind("*[@id]"):
                    self._definitions[each.attrib["id"]] = _markup(each)
        shapes = map(_markup, _ungrouped(root))
        places = [self._places.setdefault(shape, len(self._places)) for shape in shapes]
        return StoredFrame(root.attrib["viewBox"], places)

    @property
    def shapes(self) -> list[Html]:
        return list(self._places)

    @property
    def definitions(self) -> Html:
        """The markers and clip paths that the shapes refer to."""
        return joined(*self._definitions.values())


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


def _ungrouped(parent: Element) -> Iterator[Element]:
    """The shapes in drawing order, taken out of the groups that have no effect on them."""
    for child in parent:
        if child.tag == "g" and not child.attrib:
            yield from _ungrouped(child)
        elif child.tag != "metadata":
            yield child


def _markup(element: Element) -> Html:
    return Html(ElementTree.tostring(element, encoding="unicode"))
