"""Any text as ASCII that plain pdflatex sets, with no package and in any font encoding."""

import re
import unicodedata

from explorer.figures.paper.formulas import plain_spelling
from explorer.figures.paper.page import Label

_TEXT = {
    **{character: f"\\{character}" for character in "&%#_{}"},
    "$": r"{\char36}",
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": "{}`",
    "\u00a0": "~",
    "–": "--{}",
    "—": "---{}",
    "‘": "{}`",
    "’": "'{}",
    "“": "{}``",
    "”": "''",
    "…": r"\dots{}",
    "¡": "!`",
    "¿": "?`",
    **{
        character: f"{{\\{name}}}"
        for character, name in zip("ßæÆœŒøØłŁı", "ss ae AE oe OE o O l L i".split(), strict=True)  # noqa: SIM905
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0331",
        "`'^~=u.\"rHvdcb",
        strict=True,
    )
)
_MATH_ACCENTS = {"\u0300": r"\grave", "\u0301": r"\acute", "\u0308": r"\ddot", "\u0304": r"\bar"}
_SYMBOLS = r"""
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi
    ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi
    Ψ\Psi Ω\Omega −- ×\times ·\cdot ±\pm ÷\div ≤\le ≥\ge ≠\ne ≈\approx ∞\infty √\surd ∑\Sigma
    ∫\int ∈\in →\rightarrow ←\leftarrow ↔\leftrightarrow °^\circ ′' •\bullet ℓ\ell ∂\partial
    †\dagger ½\frac12 ¼\frac14 ¾\frac34
"""
_MATH = {
    **{entry[0]: entry[1:] for entry in _SYMBOLS.split()},
    **{c: rf"\mathrm{{{like}}}" for c, like in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)},
    **{c: f"{{}}^{like}" for c, like in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᴾˢ", "0123456789-PS", strict=True)},
    **{c: f"{{}}_{like}" for c, like in zip("₀₁₂₃₄₅₆₇₈₉ᵢⱼₖ", "0123456789ijk", strict=True)},
}
_KERNEL = set(re.findall(r"\\[A-Za-z]+", _SYMBOLS)) | {
    f"\\{name}" for name in ("mathrm", "mathbf", "mathcal", "sqrt", "hat", "bar", "tilde", "sum")
}
_STAND_INS = {
    r"\text": r"\mbox",
    r"\operatorname": r"\mathrm",
    r"\dfrac": r"\frac",
    r"\overset": r"\stackrel",
    r"\mathscr": r"\mathcal",
    **dict.fromkeys((r"\mathbb", r"\mathfrak", r"\boldsymbol", r"\mathbfit"), r"\mathbf"),
}
_LIGATURE = re.compile(r"([-',])(?=\1)")


def latex(label: Label) -> str:
    return "".join(_math(part) if i % 2 else _text(part) for i, part in enumerate(label))


def unknown_to_pdflatex(text: str) -> set[str]:
    return {c for c in unicodedata.normalize("NFC", text) if _character(c) is None}


def _text(text: str) -> str:
    """What pdflatex cannot set stays in the file for XeLaTeX and LuaLaTeX, behind a test."""
    characters = unicodedata.normalize("NFC", _LIGATURE.sub("\\1\0", text))
    pieces = ("{}" if c == "\0" else _character(c) or _if_unicode(c) for c in characters)
    return "".join(pieces).replace("$$", " ")


def _math(formula: str) -> str:
    escaped = re.sub(r"(?<!\\)([%#&])", r"\\\1", formula)
    pieces = (c if c.isascii() else rf"\mbox{{{_text(c)}}}" for c in escaped)
    commands = dict.fromkeys(re.findall(r"\\[A-Za-z]+", formula))
    stand_ins = (_stand_in(command) for command in commands if command not in _KERNEL)
    return f"${''.join(stand_ins)}{''.join(pieces)}$"


def _stand_in(command: str) -> str:
    """A definition for a command that may come from a package. It acts only if none is loaded."""
    plain = plain_spelling(command)
    if plain in (command, r"\binom"):
        plain = _STAND_INS.get(command, rf"\mathrm{{{command[1:]}}}")
    plain = _STAND_INS.get(plain, plain)
    return rf"\providecommand{{{command}}}{{{plain}}}"


def _if_unicode(character: str) -> str:
    return rf"\ifdefined\Umathchar {character}\else?\fi{{}}"


def _character(character: str) -> str | None:
    if character in _TEXT:
        return _TEXT[character]
    if character.isascii():
        return character
    if character.isspace():
        return " "
    base, *accents = list(unicodedata.normalize("NFD", character))
    if base in _MATH and set(accents) <= set(_MATH_ACCENTS):
        return f"${_accented(_MATH[base], [_MATH_ACCENTS[accent] for accent in accents])}$"
    if base.isascii() and base.isalpha() and set(accents) <= set(_ACCENTS):
        return _accented(base, [f"\\{_ACCENTS[accent]}" for accent in accents])
    return None


def _accented(base: str, commands: list[str]) -> str:
    for command in commands:
        base = f"{command}{{{base}}}"
    return base
