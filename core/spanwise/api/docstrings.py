"""The parameters that many functions share, described once and put into each one's docstring."""

import inspect
import re

SHARED = {
    "store": """store : path or None
    The store's file. None is the one in the user's data folder, which the dashboard opens.""",
    "bridge_id": """bridge_id : str
    The bridge, as the store names it.""",
    "span_id": """span_id : str, optional
    Needed for an inspection or an area, where the bridge has several spans.""",
    "note": """note : str
    Kept with the entry, and shown on the bridge's page and in the history.""",
    "reason": """reason : str
    Why. Lists and reports show it.""",
    "horizon": """horizon : int
    The years, 1 to 50, over which risk is counted for the ranking.""",
    "as_of": """as_of : int, optional
    The year from whose middle the horizon runs, by default this one. An earlier year uses only
    what was known by its end.""",
    "where": """where : dict or list of str, optional
    Limits the result, as in `{"owner": "State highway agency", "nhs": "yes"}` or `["nhs=yes"]`.
    The fit still uses every bridge. By default the store's own scope; `{}` is every bridge.""",
    "seed": """seed : int
    The same seed repeats the result exactly.""",
    "decimal": """decimal : {"point", "comma"}, optional
    The decimal mark, for a file in which a number such as 1,234 leaves it open.""",
    "progress": """progress : callable, optional
    Called with a line of text as each stage starts.""",
    "degree": """degree : int, optional
    Of the polynomial. By default chosen by cross-validation.""",
    "penalty": """penalty : float, optional
    Of lasso or ridge. By default chosen by cross-validation.""",
    "paper": """paper : bool
    Fit as the paper does, without our additions.""",
    "goal": """goal : {"loss", "condition", "next-inspection"}
    The least whole-life cost to owner and users; the fewest poor bridges; or poor bridges dealt
    with before their next inspection.""",
    "by": """by : {"count", "area"}
    Whether the poor share is of the bridges or of their deck area.""",
    "carry_over": """carry_over : bool
    Unspent money stays with its fund.""",
    "inspections": """inspections : bool
    Inspections are paid from this money too.""",
    "min_return": """min_return : float
    Work that saves less than this share of its cost is not considered.""",
}
_RAISES = """Raises
------
SpanwiseError
    If an argument, a file or the store cannot be used. The message says why, and what to do."""
_SECTION = re.compile(r"^(?=[A-Z][A-Za-z ]+\n-{4,}$)", re.MULTILINE)


def completed(docstring: str, parameters: list[str]) -> str:
    """In NumPy's form, with every parameter in the order of the signature."""
    summary, *parts = (part.strip() for part in _SECTION.split(inspect.cleandoc(docstring)))
    sections = {part.partition("\n")[0]: part for part in parts}
    body = sections.pop("Parameters", "").split("\n", 2)[2:]
    entries = re.split(r"\n(?=\w)", body[0]) if body else []
    own = {name: entry for entry in entries for name in entry.partition(" :")[0].split(", ")}
    described = dict.fromkeys(own.get(name) or SHARED.get(name, "") for name in parameters)
    first = [summary, "\n".join(["Parameters", "----------", *filter(None, described)])]
    middle = [sections.pop("Returns", ""), sections.pop("Raises", _RAISES)]
    return "\n\n".join(filter(None, [*first, *middle, *sections.values()]))
