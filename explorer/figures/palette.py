"""The colours that mean the same on screen and on paper."""

JOB_COLOURS = (
    "#56B4E9",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#F0E442",
    "#0072B2",
    "#D55E00",
    "#BBCC33",
    "#AA4499",
    "#99DDFF",
)
"""Okabe and Ito's colour-blind-safe seven, then three of Paul Tol's."""
UNGROUPED_COLOUR = "#B8B8B8"
RISING_COLOURS = ("#FDE725", "#90D743", "#35B779", "#21918C", "#31688E", "#443983")
"""For classes of a number, from the least up: viridis, which also darkens in greyscale."""

ROLE_COLOURS = {
    "nominal": "#0072B2",
    "realized": "#D55E00",
    "expected": "#009E73",
    "floor": "#8C8C8C",
    "ceiling": "#CC79A7",
    "optimum": "#333333",
}


def ink_on(colour: str) -> str:
    """Black or white, whichever reads better on `colour`."""
    red, green, blue = ((int(colour[i : i + 2], 16) / 255) ** 2.2 for i in (1, 3, 5))
    return "#000000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18 else "#FFFFFF"
