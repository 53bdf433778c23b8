"""Numbers as they appear in sentences, the same in every message, page and report."""

import math
from collections.abc import Sequence

from spanwise.language import current_language, tr

JAPANESE_SIZES = {1e12: "兆", 1e8: "億", 1e4: "万"}


def counted(number: int, template: str) -> str:
    """`2,300 bridges` or `1 bridge`, from `{n} bridges`. The plural must end in a plain s."""
    singular = number == 1 and current_language() == "en"
    return tr(template, n=f"{number:,}").removesuffix("s" * singular)


def listed(words: Sequence[str], last: str = "and") -> str:
    """`a, b and c`, or with no `last` word, `a, b, c`."""
    if len(words) < 2 or not last:
        return ", ".join(words)
    if current_language() == "ja":
        return "、".join(words[:-1]) + ("または" if last == "or" else "、") + words[-1]
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def sentences(*parts: str) -> str:
    """One after another, with a space where the language has one."""
    return ("" if current_language() == "ja" else " ").join(filter(None, parts))


def capitalised(text: str) -> str:
    """A capital first letter, with the rest (grades, ids) left alone."""
    return text[:1].upper() + text[1:]


def percent(probability: float) -> str:
    """A whole percentage that never rounds a possibility to 0% or 100%."""
    if math.isnan(probability):
        return "–"
    if 0 < probability < 0.01:
        return tr("under 1%")
    if 0.99 < probability < 1:
        return tr("over 99%")
    return f"{probability:.0%}"


def odds(probability: float) -> str:
    """A small probability as `1 in 5,000`, to two figures."""
    if probability < 1e-9:
        return tr("under 1 in a billion")
    if probability > 0.2:
        return percent(probability)
    return tr("1 in {n:,.0f}", n=float(f"{1 / probability:.2g}"))


def unit_price(amount: float, currency: str) -> str:
    """`$4,570`, to three figures."""
    if current_language() == "ja":
        return money(amount, currency)
    return f"{currency}{float(f'{amount:.3g}'):,.12g}"


def money(amount: float, currency: str) -> str:
    """`$1.35M`, to three figures."""
    if math.isnan(amount):
        return "–"
    rounded = float(f"{amount:.3g}")
    sizes = {1e12: "tn", 1e9: "bn", 1e6: "M", 1e3: "k"}
    form = "{currency}{figure}"
    if current_language() == "ja":
        sizes, form = JAPANESE_SIZES, "{figure}円" if currency == "¥" else form
    size = next((size for size in sizes if abs(rounded) >= size), None)
    figure = f"{rounded / size:,g}{sizes[size]}" if size else f"{rounded:,.0f}"
    return form.format(currency=currency, figure=figure)
