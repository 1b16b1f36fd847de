"""Every menu, command and shortcut of the main window."""

from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from explorer.formats.samples import list_samples
from explorer.gui.files.open_save import Files
from explorer.gui.files.policy_files import PolicyFiles
from explorer.gui.shell import help_pages
from explorer.gui.shell.appearance import Appearance
from explorer.gui.shell.dialog_commands import DialogCommands
from explorer.gui.shell.preferences import Preferences
from explorer.gui.shell.workspace import Workspace
from explorer.gui.state import chart_choices
from explorer.gui.state.analyses import Analyses
from explorer.gui.state.playback import Playback
from explorer.gui.state.what_if import WhatIf
from explorer.gui.widgets.basic import menu_text
from explorer.gui.widgets.menus import Command as C
from explorer.gui.widgets.menus import Menu


class Targets(NamedTuple):
    """The objects that the commands act on."""

    window: QWidget
    parts: Workspace
    playback: Playback
    analyses: Analyses
    what_if: WhatIf
    files: Files
    policy_files: PolicyFiles
    dialogs: DialogCommands
    appearance: Appearance
    preferences: Preferences


def menus(on: Targets) -> list[Menu]:
    samples = Menu("&Samples", fill=partial(_fill_samples, on.files))
    return [_file(on), _edit(on), _play(on), _analyse(on), _view(on), samples, _help(on.window)]


def _fill_samples(files: Files, menu: QMenu) -> None:
    for path, name in list_samples():
        menu.addAction(menu_text(name), partial(files.open, path, sample=True))


def _fill_recent(on: Targets, menu: QMenu) -> None:
    for path in on.preferences.recent_files:
        menu.addAction(menu_text(str(path)), partial(on.files.open, path))
    if menu.isEmpty():
        menu.addAction("No file yet").setEnabled(False)


def _file(on: Targets) -> Menu:
    files = on.files
    dialogs = on.dialogs
    return Menu(
        "&File",
        [
            C("new", "&New", files.new, "Ctrl+N"),
            C(
                "generate",
                "&Generate…",
                dialogs.laboratory.generate,
                "Ctrl+G",
                "A random instance, or one from the paper",
            ),
            C(
                "open",
                "&Open…",
                files.choose_and_open,
                "Ctrl+O",
                "An instance, a table, a workbook, a benchmark or a cluster log",
            ),
            Menu("Open &recent", fill=partial(_fill_recent, on)),
            C(
                "import",
                "&Import…",
                files.choose_and_import,
                "",
                "Open a file, and choose how it is read",
            ),
            C("import_again", "Change &how it was read…", files.import_again),
            C("reload", "Re&load", files.reload, "Ctrl+Shift+R", "Read the file again"),
            C(
                "revert",
                "Re&vert",
                on.playback.document.revert,
                "",
                "Back to how it was last opened or saved",
            ),
            None,
            C("save", "&Save", files.save, "Ctrl+S"),
            C("save_as", "Save &as…", files.save_as, "Ctrl+Shift+S"),
            C("describe", "Name and &description…", dialogs.describe),
            None,
            C(
                "export",
                "&Export figure…",
                dialogs.export,
                "Ctrl+E",
                "PDF, SVG, PNG, TikZ, GIF, CSV or a web page",
            ),
            C("copy_figure", "&Copy figure", dialogs.copy_figure, "Ctrl+Shift+C"),
            None,
            C("quit", "&Quit", on.window.close, "Ctrl+Q"),
        ],
    )


def _edit(on: Targets) -> Menu:
    history = on.playback.document.history
    editor = on.parts.editor
    ranges = editor.ranges
    structure = editor.structure
    jobs = [
        C("add_job", "&Add job", structure.add_job, "Ctrl+J"),
        C("duplicate_jobs", "D&uplicate jobs", structure.duplicate_jobs, "Ctrl+Shift+J"),
        C("rename_job", "&Rename job", structure.rename_job),
        C("groups", "Edit &groups", structure.edit_groups, "Ctrl+Shift+G", "Show the Group column"),
        C("jobs_up", "Move jobs u&p", partial(structure.move_jobs, -1), "Alt+Shift+Up"),
        C("jobs_down", "Move jobs dow&n", partial(structure.move_jobs, 1), "Alt+Shift+Down"),
        C("delete_jobs", "&Delete jobs", structure.delete_jobs, "Ctrl+Delete"),
    ]
    machines = [
        C("add_machine", "&Add machine", structure.add_machine, "Ctrl+K"),
        C(
            "duplicate_machines",
            "D&uplicate machines",
            structure.duplicate_machines,
            "Ctrl+Shift+K",
        ),
        C("rename_machine", "&Rename machine…", structure.rename_machine, "Shift+F2"),
        C(
            "machines_left",
            "Move machines &left",
            partial(structure.move_machines, -1),
            "Alt+Shift+Left",
        ),
        C(
            "machines_right",
            "Move machines r&ight",
            partial(structure.move_machines, 1),
            "Alt+Shift+Right",
        ),
        C(
            "scale",
            "&Scale machines…",
            ranges.scale,
            "",
            "Multiply all times on the selected machines",
        ),
        C("delete_machines", "&Delete machines", structure.delete_machines),
    ]
    return Menu(
        "&Edit",
        [
            C("undo", "&Undo", history.undo, "Ctrl+Z"),
            C("redo", "&Redo", history.redo, "Ctrl+Shift+Z Ctrl+Y"),
            None,
            C("cut", "Cu&t", ranges.cut, "Ctrl+X"),
            C("copy", "&Copy", ranges.copy, "Ctrl+C"),
            C(
                "paste",
                "&Paste",
                ranges.paste,
                "Ctrl+V",
                "Cells from a spreadsheet, or a whole table",
            ),
            C(
                "fill",
                "&Fill selection",
                ranges.fill,
                "Ctrl+Return",
                "Copy the current cell over the selection",
            ),
            C("fill_down", "Fill do&wn", ranges.fill_down, "Ctrl+D"),
            None,
            C(
                "form",
                "&Distribution…",
                ranges.open_form,
                "F4",
                "Set times in a form that shows their shape",
            ),
            C("vary", "Add &variability…", ranges.add_variability, "", "Make fixed times random"),
            None,
            Menu("&Jobs", jobs),
            Menu("&Machines", machines),
        ],
    )


def _play(on: Targets) -> Menu:
    playback = on.playback
    transport = on.parts.transport
    return Menu(
        "&Play",
        [
            C("first", "F&irst", playback.first, "Alt+Home", "To the start: Home"),
            C("back", "&Back", playback.back, "Alt+Left PgUp", "One step back: ←"),
            C("forward", "&Forward", playback.forward, "Alt+Right PgDown", "One step forward: →"),
            C("last", "&Last", playback.last, "Alt+End", "To the end: End"),
            C(
                "next_difference",
                "&Next difference",
                partial(on.dialogs.charts.go_to_difference, 1),
                "F3",
                "The next arrival that the two charts place differently",
            ),
            C(
                "previous_difference",
                "Previous &difference",
                partial(on.dialogs.charts.go_to_difference, -1),
                "Shift+F3",
            ),
            C("play", "&Play or pause", playback.toggle_playing, "F5", "Play or pause: Space"),
            None,
            C(
                "unit",
                "Switch &step size",
                transport.switch_unit,
                "F6",
                "Step by arrival or by event",
            ),
            C("faster", "F&aster", partial(transport.change_speed, 1), "Ctrl+]"),
            C("slower", "Slo&wer", partial(transport.change_speed, -1), "Ctrl+["),
            None,
            C(
                "reroll",
                "&Re-roll the seed",
                transport.reroll,
                "Ctrl+R",
                "Draw other realized times",
            ),
            C("again", "S&chedule again", on.analyses.start_over, "", "Resume cancelled work"),
        ],
    )


def _analyse(on: Targets) -> Menu:
    dialogs = on.dialogs
    what_if = on.what_if
    return Menu(
        "&Analyse",
        [
            C("optimum", "Find the &optimum", dialogs.find_optimum, "Ctrl+Shift+O"),
            C("bracket", "Brac&ket the optimum", dialogs.find_bracket),
            C("lps", "Solve the slot &LPs", dialogs.solve_lps),
            None,
            Menu(
                "&Send selected job to",
                fill=lambda menu: what_if.fill_machine_menu(menu, on.playback.selected),
            ),
            C(
                "pin",
                "&Pin realized time…",
                dialogs.pin,
                "Ctrl+P",
                "Choose how long the selected job takes",
            ),
            C(
                "arrival",
                "Add an &arrival now",
                dialogs.add_arrival,
                "Ctrl+I",
                "A new job, at the present time",
            ),
            C("untouch", "Clea&r placements and pins", what_if.clear),
            C(
                "challenge",
                "&Beat the greedy rule",
                on.dialogs.charts.set_challenge,
                "Ctrl+B",
                "Place each job before you see its costs",
                switch=True,
            ),
            None,
            C(
                "constant",
                "Change the co&nstant c…",
                dialogs.change_c,
                "",
                "A job is held until max(r, c·p)",
            ),
            C(
                "load_policy",
                "Load &your own policy…",
                on.policy_files.choose_and_open,
                "",
                "A Python file with a Rule. It is run again whenever it is saved",
            ),
            C("compare", "&Compare policies…", dialogs.compare, "Ctrl+Shift+P"),
            C(
                "sweep",
                "S&weep…",
                dialogs.laboratory.sweep,
                "",
                "The measured ratio against Δ, load or size",
            ),
            C("search", "Worst-case searc&h…", dialogs.laboratory.search),
        ],
    )


def _view(on: Targets) -> Menu:
    parts = on.parts
    appearance = on.appearance
    view = parts.charts.viewport
    panels = {
        "&Instance": parts.editor,
        "&Decision": parts.decision,
        "&Events": parts.log,
        "&Cost": parts.cost,
        "&Quality": parts.quality,
        "&Luck": parts.luck,
        "D&ual": parts.dual,
    }
    tabs = [
        C(f"panel_{number}", text, partial(parts.bring_up, panel), f"Ctrl+{number}")
        for number, (text, panel) in enumerate(panels.items(), 1)
    ]
    pairs = (
        ("standard_pair", "&Nominal beside realized", chart_choices.STANDARD),
        (
            "against_policy",
            "&Your placements beside the policy's",
            chart_choices.AGAINST_THE_POLICY,
        ),
        ("against_optimum", "The policy beside the &optimum", chart_choices.AGAINST_THE_OPTIMUM),
    )
    charts = [
        *(C(name, text, partial(parts.choices.choose, pair)) for name, text, pair in pairs),
        None,
        Menu("&Left chart", fill=parts.charts.choosers[0].fill),
        Menu("&Right chart", fill=parts.charts.choosers[1].fill),
    ]
    return Menu(
        "&View",
        [
            C("zoom_in", "Zoom &in", partial(view.zoom, 1.5), "Ctrl+= Ctrl++"),
            C("zoom_out", "Zoom &out", partial(view.zoom, 1 / 1.5), "Ctrl+-"),
            C("fit", "&Follow the replay", view.follow, "Ctrl+0", "Drop your zoom"),
            C("whole", "Show the &whole run", view.show_all, "Ctrl+9"),
            None,
            Menu("&Charts", charts),
            Menu("Colour &by", fill=on.dialogs.charts.fill_colourings),
            C(
                "reveal",
                "Reveal the &draw",
                parts.choices.set_reveal,
                "Ctrl+Shift+D",
                "Show the true times of the jobs that have not ended",
                switch=True,
            ),
            C("stacked", "&Stack the charts", parts.charts.set_stacked, "", "", switch=True),
            C("outlines", "Outline &nominal bars", parts.charts.set_outlined, "", "", switch=True),
            Menu("&Panels", [C("charts", "C&harts", parts.charts.left.setFocus, "Ctrl+8"), *tabs]),
            None,
            C("larger", "&Larger text", partial(appearance.grow, 1), "F8", "For a projector"),
            C("smaller", "S&maller text", partial(appearance.grow, -1), "F7"),
            Menu("&Theme", fill=appearance.fill_themes),
            C("full", "F&ull screen", appearance.toggle_full_screen, "F11"),
            C("reset", "&Reset the layout", appearance.reset),
        ],
    )


def _help(window: QWidget) -> Menu:
    manual = partial(help_pages.show_manual_page, window)
    return Menu(
        "&Help",
        [
            C("tour", "&Tour", partial(manual, "Tour", "tour"), "", "The window in five minutes"),
            C("glossary", "&Glossary", partial(manual, "Glossary", "glossary")),
            C(
                "keys",
                "&Keys and gestures",
                lambda: help_pages.show_keys(window, window.findChildren(QAction)),
                "F1",
            ),
            C("notation", "Cell &notation", partial(help_pages.show_notation, window)),
            C("about", "&About", partial(help_pages.show_about, window)),
        ],
    )
