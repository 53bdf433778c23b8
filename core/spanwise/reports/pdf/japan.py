"""What only a 長寿命化修繕計画 has: purpose, policy, the rule for III and IV, and removals."""

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.programme.goals import CONDITION, DEADLINE, LOSS
from spanwise.planning.treatments import REMOVAL
from spanwise.reports.pdf import cells
from spanwise.reports.pdf.blocks import Block, Columns, bullets, figures, heading, paragraph, table
from spanwise.reports.pdf.projects import cut_short
from spanwise.reports.report import Report
from spanwise.reports.text import lifecycle, programme_notes
from spanwise.reports.text.condition import grades_from
from spanwise.results.plans import Programme
from spanwise.wording import counted, sentences

_OLD, _AHEAD = 50, 20  # years
_POLICIES = {
    LOSS: translatable(
        "The rest of the money goes where it most lowers the whole-life cost to owner and users, "
        "so some poor bridges may wait beyond their next inspection."
    ),
    CONDITION: translatable("The rest of the money goes where it keeps the poor share lowest."),
    DEADLINE: translatable(
        "The rest of the money goes first to dealing with poor bridges by their next inspection."
    ),
}


def purpose_section(report: Report) -> list[Block]:
    ages = report.ranking.as_of - report.bridges["year_built"].dropna()
    ageing = tr(
        "Of {bridges} whose age is known, {now:.0%} are {old} years old or more. In {ahead} years, "
        "without renewal, {then:.0%} will be.",
        bridges=counted(len(ages), "{n} bridges"),
        old=_OLD,
        ahead=_AHEAD,
        now=(ages >= _OLD).mean(),
        then=(ages >= _OLD - _AHEAD).mean(),
    )
    purpose = tr(
        "This plan sets out which bridges are to be repaired, renewed or removed, when, and at "
        "what cost, so as to keep the roads safe within the budget and to lower the cost of the "
        "bridges over their lives."
    )
    text = sentences(ageing if len(ages) else "", purpose)
    return [heading(tr("Background and purpose")), paragraph(text)]


def policy_section(programme: Programme) -> list[Block]:
    scale = programme.ranking.scale
    points = [
        tr(
            "Each bridge is inspected every {years:g} years, unless it has an interval of its own.",
            years=programme.ranking.settings.inspection_years,
        ),
        tr(
            "Open bridges in the safety tier, such as those rated {grades}, and committed work "
            "have the first call on money.",
            grades=grades_from(scale, scale.urgent),
        ),
        tr(_POLICIES[programme.goal.name]),
        tr("Work on a bridge that is not yet poor competes for the money on the same terms."),
        tr("For a bridge that is closed, or poor and little used, removal is priced too."),
    ]
    return [heading(tr("Basic policy")), bullets(points)]


def deadline_section(programme: Programme, most: int | None) -> list[Block]:
    """Empty where the rule does not apply, or no open bridge is poor."""
    if not (text := programme_notes.rule(programme)):
        return []
    missed = programme.deadlines[programme.deadlines["outcome"].isin(programme_notes.MISSED)]
    rows = missed.iloc[:most]
    name, names = cells.name_or_region(rows)
    columns: Columns = {
        tr("Rank"): rows["rank"],
        name: names,
        tr("Bridge id"): rows["bridge_id"],
        tr("Lowest rating"): cells.grades(rows["lowest_rating"], programme.ranking.scale),
        tr("Due by"): rows["due"],
        tr("Work finished"): figures(rows["finished"], ".0f"),
        tr("Against the rule"): rows["outcome"].map(cells.word),
    }
    rule = tr(
        "A bridge rated {grades} is to be dealt with by the inspection that follows its rating.",
        grades=grades_from(programme.ranking.scale, programme.ranking.scale.poor),
    )
    return [
        heading(tr("Poor bridges and their deadlines")),
        paragraph(sentences(rule, text, tr("Those that miss it are listed.") * bool(len(rows)))),
        table(columns, [tr("Rank")], {name: 1, tr("Bridge id"): 1}, dense=True),
        *cut_short(len(missed), most),
    ]


def removal_section(programme: Programme, most: int | None) -> list[Block]:
    found, projects = programme.removals, programme.projects
    removed = projects[projects["work_type"] == REMOVAL]
    planned = (
        tr(
            "The programme removes {bridges}, for {amount}.",
            bridges=counted(len(removed), "{n} bridges"),
            amount=programme.amount(removed["cost"].sum()),
        )
        if len(removed)
        else tr("The programme removes no bridge.")
    )
    title = heading(tr("Consolidation and removal"))
    if found.empty:
        none = tr("No bridge is a candidate by being closed, or poor and little used.")
        return [title, paragraph(sentences(none, planned))]
    text = tr(
        "The candidates are {bridges}: closed, or poor and little used. For {n:,} of them, removal "
        "costs owner and users less over the whole life than keeping the bridge.",
        bridges=counted(len(found), "{n} bridges"),
        n=(found["whole_life_removed"] < found["whole_life_kept"]).sum(),
    )
    rows = found.iloc[:most]
    first = projects.drop_duplicates("bridge_id").set_index("bridge_id").reindex(rows["bridge_id"])
    compared = lifecycle.removal_columns(rows, programme.ranking.settings.currency)
    columns: Columns = {
        tr("Bridge"): cells.names(rows),
        tr("Lowest rating"): cells.grades(rows["lowest_rating"], programme.ranking.scale),
        **compared,
        tr("In the programme"): [
            tr("{text} ({note})", text=cells.word(action), note=f"{year:.0f}")
            if isinstance(action, str)
            else tr("Not funded")
            for action, year in zip(first["action"], first["year"], strict=True)
        ],
    }
    widths = dict(zip(columns, (2.6, 0.8, 1.5, 1.1, 1.2, 1.2, 1.2, 1.2, 1, 1.6), strict=True))
    return [
        title,
        paragraph(sentences(text, planned)),
        table(columns, list(compared)[2:6], widths, dense=True),
        paragraph(lifecycle.removal_note(), "note"),
        *cut_short(len(found), most),
    ]
