"""Turns text into labels, measures them, and keeps what the user should be told."""

import re
import unicodedata

import numpy as np

from explorer.figures.paper import fonts
from explorer.figures.paper.formulas import needs_latex, split_formulas
from explorer.figures.paper.latex import unknown_to_pdflatex
from explorer.figures.paper.page import Label, joined
from explorer.model.errors import quoted
from explorer.model.figure_settings import FigureSettings

SMALLEST_TYPE = 5.0
_SYMBOLS = {"Σ wC": r"\sum_j w_j C_j"}
"""What the program's own labels write in plain text, and its formula."""


class Typesetter:
    """The lettering of one figure. With `tikz`, it leaves room for the document's own font."""

    def __init__(self, settings: FigureSettings, tikz: bool = False) -> None:
        self.settings = settings
        self.tikz = tikz
        self.size = float(settings.font_size)
        self.small = max(SMALLEST_TYPE, float(round(0.85 * self.size)))
        self.families = fonts.FAMILIES["serif" if tikz else settings.font]
        self.notes: dict[str, str] = {}
        """Warnings by subject, so that a later layout replaces what an earlier one said."""
        self._missing: set[str] = set()
        self._advances: dict[str, float] = {}

    def shows(self, mark: str) -> bool:
        return mark in self.settings.marks

    def label(self, text: str) -> Label:
        """The text as it stands, or with $…$ as mathematics if the user has turned that on."""
        text = unicodedata.normalize("NFC", text)
        if not self.settings.math:
            return (text,)
        parts = split_formulas(text)
        pieces = (self._formula(part) if i % 2 else (part,) for i, part in enumerate(parts))
        label = joined(*pieces)
        return label if len(label) == 1 or self._is_valid(label, text) else (text,)

    def _formula(self, formula: str) -> Label:
        """The formula, or else its source as text, so that it spoils no other in its line."""
        source = f"${formula}$"
        label = ("", formula, "")
        if not self._is_valid(label, source):
            return (source,)
        if not self.tikz and needs_latex(formula):
            self.notes[source] = f"Only LaTeX can set {quoted(source)}, so it stays text. Use .tex."
            return (source,)
        return label

    def _is_valid(self, label: Label, source: str) -> bool:
        """Whether the label can be set as mathematics. If not, a note says so."""
        try:
            fonts.math_width(label, self.families, self.size)
        except ValueError:
            self.notes[source] = f"{quoted(source)} is not valid mathematics, so it stays text."
            return False
        return True

    def with_symbols(self, text: str) -> Label:
        """Like `label`, for the program's own words, whose symbols are always mathematics."""
        for symbol, formula in _SYMBOLS.items():
            before, found, after = text.partition(symbol)
            if found:
                return joined(self.label(before), ("", formula, ""), self.with_symbols(after))
        return self.label(text)

    def axis_name(self, chosen: str, automatic: str) -> Label:
        """The author's name for an axis, or else ours. A word gets a capital, a symbol does not."""
        if chosen:
            return self.label(chosen.strip())
        return self.with_symbols(re.sub("^[a-z](?=[a-z]{2})", lambda m: m[0].upper(), automatic))

    def width(self, label: Label, size: float) -> float:
        if len(label) > 1:
            width = fonts.math_width(label, self.families, size) * (1.15 if self.tikz else 1)
        else:
            width = size * sum(map(self._advance, "".join(label)))
        # Computer Modern grows wider as it gets smaller.
        growth = np.interp(size, (5, 6, 7, 8, 10), (1.37, 1.23, 1.15, 1.07, 1.03))
        return width * (float(growth) if self.tikz else 1.01)

    def widest(self, labels: list[Label], size: float) -> float:
        return max((self.width(label, size) for label in labels), default=0.0)

    def shortened(self, label: Label, size: float, room: float) -> Label:
        """Cut out the middle, since names tend to differ at their ends."""
        if self.width(label, size) <= room:
            return label
        text = "$".join(label)
        self.notes["cut"] = f"Text such as {quoted(text)} is too long for its place and is cut."
        for kept in range(len(text) - 1, 1, -1):
            label = (f"{text[: (kept + 1) // 2].rstrip()}…{text[-(kept // 2) :].lstrip()}",)
            if self.width(label, size) <= room:
                return label
        return ("…",)

    def wrapped(self, label: Label, room: float) -> tuple[Label, ...]:
        """The label broken at spaces into lines that fit, and by choice after a semicolon."""
        head, semicolon, tail = label[-1].rpartition("; ") if label else ("", "", "")
        if semicolon and self.width(label, self.size) > room:
            halves = (*label[:-1], f"{head};"), (tail,)
            if self.widest(list(halves), self.size) <= room:
                return halves
        words: list[Label] = [()]
        for i, part in enumerate(label):
            first, *rest = [("", part, "")] if i % 2 else [(word,) for word in part.split(" ")]
            words[-1:] = [joined(words[-1], first), *rest]
        lines: list[Label] = []
        for word in filter(any, words):
            if lines and self.width(longer := joined(lines[-1], (" ",), word), self.size) <= room:
                lines[-1] = longer
            else:
                lines.append(self.shortened(word, self.size, room))
        return tuple(lines)

    def check_glyphs(self, text: str) -> None:
        """Note the characters of printed text that the output cannot show."""
        lacking = unknown_to_pdflatex(text) if self.tikz else set(filter(self._lacks, text))
        self._missing |= lacking
        if self._missing:
            shown = quoted("".join(sorted(self._missing)), 20)
            self.notes["glyphs"] = (
                f'pdflatex prints "?" for {shown}. XeLaTeX and LuaLaTeX can set them.'
                if self.tikz
                else f"No installed font has {shown}. Install a TrueType font that does."
            )

    def _lacks(self, character: str) -> bool:
        """Fall back on one more family if that helps."""
        if any(fonts.advance(family, character) is not None for family in self.families):
            return False
        family = None if self.tikz else fonts.installed_family_with(character)
        self.families += (family,) if family else ()
        return family is None

    def _advance(self, character: str) -> float:
        if character not in self._advances:
            lacking = self._lacks(character)
            found = (fonts.advance(family, character) for family in self.families)
            width = 1.2 if lacking else next(w for w in found if w is not None)
            if self.tikz:
                modern = fonts.advance(fonts.COMPUTER_MODERN, character) or 0
                width = max(width * (1 if character.isascii() else 1.25), modern)
                width = max(width, 0.78) if character in "<>=+" else width
            self._advances[character] = width
        return self._advances[character]
