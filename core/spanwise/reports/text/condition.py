"""The network's condition as it leaves spanwise."""

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.condition import CLASSES, POOR
from spanwise.reports.tables import Sheet
from spanwise.results.shares import Condition
from spanwise.scales import Scale
from spanwise.units import Units
from spanwise.wording import capitalised, counted, listed, percent, sentences

MEASURES = {"count": translatable("By count"), "area": translatable("By deck area")}
NETWORKS = {"all": translatable("All bridges"), "nhs": translatable("NHS")}
_NHS_LIMIT = 0.1
_ENDS = ("low", "high")


def sheet(condition: Condition) -> Sheet:
    shares = (*CLASSES, *(f"{POOR}_{end}" for end in _ENDS))
    return Sheet(tr("Condition"), condition.table, dict.fromkeys(shares, "0.00%"))


def grades_from(scale: Scale, grade: str) -> str:
    """`III or IV`, `4 or worse`."""
    grades = scale.grades[scale.grades.index(grade) :]
    return listed(grades, "or") if len(grades) <= 2 else tr("{grade} or worse", grade=grade)


def headline(condition: Condition) -> str:
    if not condition.bridges:
        return tr("No bridge in service has a rating.")
    text = tr(
        "Of {bridges} rated, {poor:,} were poor when last inspected: {count:.1%} by count, and "
        "{area:.1%} by deck area.",
        bridges=counted(condition.bridges, "{n} bridges"),
        poor=condition.counts[POOR],
        count=condition.by_count[POOR],
        area=condition.by_area[POOR],
    )
    if not (nhs := condition.nhs):
        return text
    federal = tr(
        translatable(
            "On the NHS, {area:.1%} of the deck area is poor, which is over the "
            "federal limit of 10%."
        )
        if nhs.by_area[POOR] > _NHS_LIMIT
        else translatable("On the NHS, {area:.1%} of the deck area is poor."),
        area=nhs.by_area[POOR],
    )
    return sentences(text, federal)


def interval_sentence(low: float, high: float, year: int) -> str:
    return tr(
        "Allowing for the model being wrong, the share in {year} may be from {low} to {high} "
        "(a 90% interval).",
        year=year,
        low=percent(low),
        high=percent(high),
    )


def definition(condition: Condition) -> str:
    scale = condition.scale
    text = tr(
        "A bridge is poor if its lowest part is rated {poor}, and good if {good} or better.",
        poor=grades_from(scale, scale.poor),
        good=scale.grades[scale.fair_index - 1],
    )
    alone = tr("These records rate only decks, so every figure is for decks alone.")
    return sentences(text, alone if condition.decks_alone else "")


def columns(condition: Condition, units: Units) -> dict[str, list[str]]:
    """For a reader: today's shares beside the poor share at the horizon, under their titles."""
    rows = [(n, shares, by) for n, shares in condition.networks.items() for by in MEASURES]
    end = condition.forecast.index[-1]
    return {
        tr("Network"): [tr(NETWORKS[network]) for network, _, _ in rows],
        tr("Measured"): [tr(MEASURES[by]) for _, _, by in rows],
        tr("Total"): [
            f"{shares.bridges:,}" if by == "count" else units.area_text(shares.area_m2)
            for _, shares, by in rows
        ],
        **{
            capitalised(tr(name)): [f"{getattr(s, f'by_{by}')[name]:.1%}" for _, s, by in rows]
            for name in CLASSES
        },
        tr("Poor by {year}", year=end): [
            f"{shares.forecast[f'poor_by_{by}'][end]:.1%}" for _, shares, by in rows
        ],
        tr("90% interval"): [
            "–".join(f"{shares.forecast[f'poor_by_{by}_{side}'][end]:.1%}" for side in _ENDS)
            for _, shares, by in rows
        ],
    }
