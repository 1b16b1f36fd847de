"""Telling the kinds of text apart, other than our own JSON."""

import re
from collections.abc import Sequence
from dataclasses import replace

from explorer.formats.logs.batsim import workload_log
from explorer.formats.logs.reader import read_log
from explorer.formats.logs.swf import is_swf, swf_log
from explorer.formats.options import Reading, ReadOptions
from explorer.formats.several_tables import read_sheet, read_sheets
from explorer.formats.table.header import is_data
from explorer.formats.table.sheet import Sheet
from explorer.formats.text import data_frames
from explorer.formats.text.decoding import TextFile
from explorer.formats.text.delimited import delimited_sheet, has_own_header
from explorer.formats.text.latex import is_latex, latex_sheets
from explorer.formats.text.markdown import is_markdown, markdown_sheets
from explorer.model.errors import InputError
from explorer.progress import Progress, part

_TAGS = re.compile(r"\s*<(\?xml|!doctype|html|table|div)\b", re.IGNORECASE).match
_MODEL_DATA = re.compile(
    r"^[ \t]*(?:(?:param|set)\b[^\n]*:=|\w+[ \t]*=\s*(?:#?\[|array[12]d))",
    re.MULTILINE,
).search


def read_other_text(
    text: TextFile, ending: str, options: ReadOptions, progress: Progress
) -> Reading:
    start = text.start()
    if has_own_header(start):  # Whatever the names in it look like.
        return read_sheet(delimited_sheet(text), options, progress)
    if options.format == "swf" or (not options.format and (ending == ".swf" or is_swf(start))):
        return read_log(swf_log(text, part(progress, 0, 0.3)), options, part(progress, 0.3, 1))
    if sheets := marked_up_sheets(text):
        reading = _read_numbered(sheets, options, progress)
        return reading.noting(unread=["its markup and any text around the table"])
    if _MODEL_DATA(start) and ";" in start:
        raise InputError(
            "This is a data file for a modelling language such as OPL, AMPL or MiniZinc, where "
            "only the model says what each array means. Save the times as a table."
        )
    if _TAGS(start):
        raise InputError("This is HTML or XML. Copy the table from a browser, or save it as CSV.")
    return read_sheet(delimited_sheet(text), options, progress)


def marked_up_sheets(text: TextFile) -> list[Sheet]:
    """The tables of LaTeX, Markdown or a printed matrix, and none for any other text."""
    start = text.start()
    if has_own_header(start):
        return []
    if is_markdown(start):
        return markdown_sheets(text.open().read())
    if is_latex(start):
        return latex_sheets(text.open().read())
    if data_frames.is_r_matrix(start):
        plain = data_frames.without_r_indices(text.open().read())
        return [delimited_sheet(TextFile(plain.encode()))]
    if start.lstrip().startswith(("[", "array(", "np.array(")):
        sheet = data_frames.printed_array(text.open().read())
        return [sheet] if sheet else []
    return []


def read_other_json(text: TextFile, options: ReadOptions, progress: Progress) -> Reading | None:
    """A Batsim workload or a table, or None if the text is neither."""
    whole = text.open().read()
    document = data_frames.parse_json(whole)
    if log := workload_log(document):
        return read_log(log, options, progress)
    if isinstance(document, dict) and (
        "version" in document or isinstance(document.get("machines"), list)
    ):
        return None
    printed = data_frames.printed_array(whole) if document is None else None
    if document is None and printed is None and whole.lstrip().startswith("["):
        raise data_frames.syntax_fault(whole)
    sheets = {"": printed} if printed else data_frames.json_sheets(document)
    sheets = {key: sheet for key, sheet in sheets.items() if any(map(is_data, sheet.sample))}
    if not sheets:
        return None
    if "" in sheets:
        reading = read_sheet(sheets[""], options, progress)
    else:
        reading = read_sheets(sheets, options, progress, "key")
    return reading.noting(unread=["the layout of its JSON"])


def read_npy(data: bytes, options: ReadOptions, progress: Progress) -> Reading:
    sheet = data_frames.npy_sheet(data)
    return read_sheet(sheet, replace(options, format=options.format or "no-header"), progress)


def _read_numbered(sheets: Sequence[Sheet], options: ReadOptions, progress: Progress) -> Reading:
    if len(sheets) == 1:
        return read_sheet(sheets[0], options, progress)
    numbered = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    return read_sheets(numbered, options, progress, "table")
