"""Every menu, command and shortcut of the main window."""

from functools import partial
from typing import TYPE_CHECKING

from explorer.gui.shell import help_pages
from explorer.gui.shell.menus import Command as C
from explorer.gui.shell.menus import Menu

if TYPE_CHECKING:
    from explorer.gui.window import MainWindow


def menus(window: "MainWindow") -> list[Menu]:
    samples = Menu("&Samples", fill=window.fill_samples)
    others = (_edit(window), _play(window), _analyse(window), _view(window))
    return [_file(window), *others, samples, _help(window)]


def _file(window: "MainWindow") -> Menu:
    files, dialogs = window.files, window.dialogs
    return Menu(
        "&File",
        [
            C("new", "&New", files.new, "Ctrl+N"),
            C(
                "generate",
                "&Generate…",
                dialogs.generate,
                "Ctrl+G",
                "A random instance, or one from the paper",
            ),
            C(
                "open",
                "&Open…",
                files.choose_and_open,
                "Ctrl+O",
                "JSON, CSV, TSV, xlsx, ETC or SWF",
            ),
            Menu("Open &recent", fill=window.fill_recent),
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
                "PDF, SVG, PNG, TikZ, GIF or CSV",
            ),
            C("copy_figure", "&Copy figure", dialogs.copy_figure, "Ctrl+Shift+C"),
            None,
            C("quit", "&Quit", window.close, "Ctrl+Q"),
        ],
    )


def _edit(window: "MainWindow") -> Menu:
    history, editor = window.document.history, window.parts.editor
    ranges, structure = editor.ranges, editor.structure
    jobs = [
        C("add_job", "&Add job", structure.add_job, "Ctrl+J"),
        C("duplicate_jobs", "D&uplicate jobs", structure.duplicate_jobs, "Ctrl+Shift+J"),
        C("rename_job", "&Rename job", structure.rename_job),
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


def _play(window: "MainWindow") -> Menu:
    playback, transport = window.playback, window.parts.transport
    return Menu(
        "&Play",
        [
            C("first", "F&irst", playback.first, "Alt+Home", "To the start: Home"),
            C("back", "&Back", playback.back, "Alt+Left", "One step back: ←"),
            C("forward", "&Forward", playback.forward, "Alt+Right", "One step forward: →"),
            C("last", "&Last", playback.last, "Alt+End", "To the end: End"),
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
            C("again", "S&chedule again", window.analyses.start_over, "", "Resume cancelled work"),
        ],
    )


def _analyse(window: "MainWindow") -> Menu:
    dialogs, what_if = window.dialogs, window.what_if
    return Menu(
        "&Analyse",
        [
            C("optimum", "Find the &optimum", dialogs.find_optimum, "Ctrl+Shift+O"),
            C("lps", "Solve the slot &LPs", dialogs.solve_lps),
            None,
            Menu(
                "&Send selected job to",
                fill=lambda menu: what_if.fill_machine_menu(menu, window.playback.selected),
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
                dialogs.set_challenge,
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
            C("compare", "&Compare policies…", dialogs.compare, "Ctrl+Shift+P"),
            C("sweep", "S&weep…", dialogs.sweep, "", "The measured ratio against Δ, load or size"),
            C("search", "Worst-case searc&h…", dialogs.search),
        ],
    )


def _view(window: "MainWindow") -> Menu:
    parts, appearance = window.parts, window.appearance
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
    return Menu(
        "&View",
        [
            C("zoom_in", "Zoom &in", partial(view.zoom, 1.5), "Ctrl+= Ctrl++"),
            C("zoom_out", "Zoom &out", partial(view.zoom, 1 / 1.5), "Ctrl+-"),
            C("fit", "&Fit", view.fit, "Ctrl+0", "Show all of time and all machines"),
            None,
            C("stacked", "&Stack the charts", parts.charts.set_stacked, "", "", switch=True),
            C("outlines", "Outline &nominal bars", parts.charts.set_outlined, "", "", switch=True),
            Menu(
                "&Panels", [C("charts", "C&harts", parts.charts.nominal.setFocus, "Ctrl+8"), *tabs]
            ),
            None,
            C("larger", "&Larger text", partial(appearance.grow, 1), "F8", "For a projector"),
            C("smaller", "S&maller text", partial(appearance.grow, -1), "F7"),
            Menu("&Theme", fill=appearance.fill_themes),
            C("full", "F&ull screen", window.toggle_full_screen, "F11"),
            C("reset", "&Reset the layout", appearance.reset),
        ],
    )


def _help(window: "MainWindow") -> Menu:
    return Menu(
        "&Help",
        [
            C(
                "keys",
                "&Keys and gestures",
                lambda: help_pages.show_keys(window, window.commands),
                "F1",
            ),
            C("notation", "Cell &notation", partial(help_pages.show_notation, window)),
            C("about", "&About", partial(help_pages.show_about, window)),
        ],
    )
