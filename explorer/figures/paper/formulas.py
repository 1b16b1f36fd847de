"""The $…$ in a name: finding it, and spelling LaTeX's commands so that matplotlib reads them."""

import re
from itertools import accumulate

_FORMULA = re.compile(r"(?<!\\)\$([^$]*[^$\\])(?!(?<=[\s(])\$\S)\$")
"""A dollar sign at the start of a word closes nothing, so "$5 and $J_1$" has one formula."""
_COMMAND = re.compile(r"\\([A-Za-z]+|.)")


def _spellings(table: str) -> dict[str, str]:
    """From words such as `le,leqq=\\leq`: for each command, what stands for it."""
    entries = (word.partition("=") for word in table.split())
    return {name: spelling for names, _, spelling in entries for name in names.split(",")}


_SAME = _spellings(r"""
    le=\leq ge=\geq gets=\leftarrow land=\wedge lor=\vee lnot=\neg iff=\Longleftrightarrow
    implies=\Longrightarrow impliedby=\Longleftarrow tfrac=\frac tbinom=\binom stackrel=\overset
    mbox,hbox,textrm,textup,textnormal=\text lvert,rvert=| lVert,rVert=\| bm,pmb=\boldsymbol
    dotsc,dotso=\ldots dotsb,dotsm=\cdots bmod=\;\mathrm{mod}\; smallint=\int coloneqq=:=
    textstyle,nolimits,ensuremath,mathord,mathop=
""")
"""LaTeX's commands that matplotlib has under another name."""
_SIMILAR = _spellings(r"""
    textbf=\mathbf textit,emph,textsl=\mathit textsf=\mathsf texttt=\mathtt textsc=\mathrm
    mathds,mathbbm=\mathbb overbrace=\overline xrightarrow=\rightarrow xleftarrow=\leftarrow
    dbinom=\binom cfrac,nicefrac=\frac over=/ choose,atop=\; pmod,mod=\;\mathrm{mod}\;
    big,bigl,bigr,bigm,Big,Bigl,Bigr,Bigm,bigg,biggl,biggr,Bigg,Biggl,Biggr=
    displaystyle,scriptstyle,scriptscriptstyle,limits,underbrace,boxed,cancel,smash=
    mathrel,mathbin,mathopen,mathclose,mathpunct,mathinner,mathstrut,vphantom,hphantom=
    varGamma=\Gamma varDelta=\Delta varTheta=\Theta varLambda=\Lambda varXi=\Xi varPi=\Pi
    varSigma=\Sigma varUpsilon=\Upsilon varPhi=\Phi varPsi=\Psi varOmega=\Omega
""")
"""Commands that only LaTeX can set, with something of about their size for measuring them.

A list keeps a name from running commands that read or write files.
"""
_OWN_MACRO = re.compile("[A-Z]+")
"""A document's own macro, such as \\OPT. No command in capitals does harm."""
_MATPLOTLIBS_CAPITALS = {"AA", "AE", "DH", "L", "O", "OE", "P", "S"}
_TOKEN = r"\s*(\\[A-Za-z]+|[A-Za-z0-9]|\{[^{}]*\})"
_ONE_ARGUMENT = re.compile(
    r"(\\(?:math(?:cal|bf|bb|rm|it|sf|tt|frak|scr)|boldsymbol|sqrt|overline))(?![A-Za-z])" + _TOKEN
)
_TWO_ARGUMENTS = re.compile(r"(\\(?:d?frac|binom))(?![A-Za-z])" + 2 * _TOKEN)
_UNSAFE_TEXT = re.compile(r"\\(?:text(?!style)[a-z]*|[mh]box|emph)\s*\{[^}]*[\\_^{]")
"""matplotlib takes the argument of \\text literally, and LaTeX does not."""
_LARGE_OPERATOR = re.compile(r"(\\(?:sum|prod|bigcup|bigcap|max|min|lim|sup|inf))(?=\s*[_^])")


def split_formulas(text: str) -> tuple[str, ...]:
    """Text and formulas by turns, starting with text."""
    return tuple(_FORMULA.split(text))


def is_well_formed(formula: str) -> bool:
    """False for what matplotlib lets pass, but LaTeX would choke on or run as a command."""
    bare = re.sub(r"\\[^A-Za-z]", "", formula)
    depths = list(accumulate({"{": 1, "}": -1}.get(character, 0) for character in bare))
    balanced = min(depths, default=0) >= 0 and not any(depths[-1:])
    return balanced and not _UNSAFE_TEXT.search(bare)


def plain_spelling(command: str) -> str:
    """What can stand for a command, such as `\\bm`, whose LaTeX package is not loaded."""
    return _SAME.get(command[1:], _SIMILAR.get(command[1:], command))


def needs_latex(formula: str) -> bool:
    """Whether matplotlib can only approximate the formula."""
    return any(name in _SIMILAR or _is_own_macro(name) for name in _COMMAND.findall(formula))


def for_matplotlib(formula: str) -> str:
    """The formula in matplotlib's dialect, which wants braces around every argument.

    Indices go beside a sum, as in a line of LaTeX's text.
    """
    formula = _COMMAND.sub(_respelt, formula)
    for pattern in (_ONE_ARGUMENT, _TWO_ARGUMENTS):
        formula = pattern.sub(_braced, formula)
    return _LARGE_OPERATOR.sub(r"{\1}", formula)


def _is_own_macro(name: str) -> bool:
    return bool(_OWN_MACRO.fullmatch(name)) and name not in _MATPLOTLIBS_CAPITALS


def _respelt(command: re.Match[str]) -> str:
    if _is_own_macro(command[1]):
        return rf"\mathrm{{{command[1]}}}"
    return plain_spelling(command[0]) or " "


def _braced(call: re.Match[str]) -> str:
    command, *arguments = call.groups()
    return command + "".join(a if a.startswith("{") else f"{{{a}}}" for a in arguments)
