"""The pages that say what is covered, how priorities were set, and what it all rests on."""

import datetime as dt
from importlib.metadata import version

import pandas as pd

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.programme.goals import AREA, CONDITION, COUNT, DEADLINE, LOSS
from spanwise.planning.ranking.tiers import COMMITTED, NO_DATA, RANKED, RETIRED, SAFETY, UNCONFIRMED
from spanwise.planning.treatments import items
from spanwise.reports.assumptions import (
    RISK_TITLES,
    TREATMENT_TITLES,
    settings_table,
    treatments_table,
)
from spanwise.reports.pdf import cells, charts
from spanwise.reports.pdf.blocks import (
    Block,
    Columns,
    beside,
    bullets,
    figures,
    heading,
    paragraph,
    table,
    together,
)
from spanwise.reports.pdf.summary import condition_charts
from spanwise.reports.ranking import CAUTION
from spanwise.reports.report import Report, cost_basis, data_gaps
from spanwise.reports.text import accuracy, condition
from spanwise.reports.text import programme_summary as words
from spanwise.reports.text.risks import safety_floors
from spanwise.results.plans import Programme
from spanwise.results.ranking import Ranking
from spanwise.wording import counted, listed, sentences

_MOST_IMPORTS = 30
_TIERS = {
    SAFETY: translatable(
        "Bridges with {floors}. Open ones come before closed ones, and the worse grade first."
    ),
    COMMITTED: translatable("Work that the owner has already decided on, with a reason."),
    RANKED: translatable("The rest, in order of score."),
    UNCONFIRMED: translatable(
        "Records stopped long ago. These get no money until they are inspected."
    ),
    NO_DATA: translatable("No rating or assessment. These need an inspection."),
    RETIRED: translatable("No longer in service, and left out of this report."),
}
_GOALS = {
    LOSS: translatable("the least whole-life cost to owner and users"),
    CONDITION: translatable("the smallest share poor, {by}"),
    DEADLINE: translatable("the most poor bridges dealt with by their next inspection"),
}
_MEASURES = {
    COUNT: translatable("counting each bridge alike"),
    AREA: translatable("counting deck area"),
}


def scope_section(report: Report, title: str) -> list[Block]:
    bridges, ranking, programme = report.bridges, report.ranking, report.programme
    years = bridges["last_inspected"].dt.year.dropna()
    text = sentences(
        ranking.scope.sentence,
        tr(
            "This report covers {bridges} in service, with {area} of deck.",
            bridges=counted(len(bridges), "{n} bridges"),
            area=ranking.settings.shown_units.area_text(bridges["area_m2"].sum()),
        ),
        tr("The programme is for {period}.", period=words.period(programme)) if programme else "",
        tr(
            "Their latest inspections date from {first:.0f} to {last:.0f}.",
            first=years.min(),
            last=years.max(),
        )
        if len(years)
        else "",
    )
    drawn = [*condition_charts(report)[:1], *_age_chart(bridges)]
    blocks = [heading(title), paragraph(text), beside(*drawn)]
    if not report.condition.bridges:
        return blocks
    shares = condition.columns(report.condition, ranking.settings.shown_units)
    meaning = sentences(
        tr(
            "Ratings run from {best} (best) to {worst} (worst).",
            best=ranking.scale.grades[0],
            worst=ranking.scale.grades[-1],
        ),
        condition.definition(report.condition),
        tr("The forecast is for no work being done."),
    )
    return [
        *blocks,
        together(paragraph(meaning), table(shares, list(shares)[2:], dict.fromkeys(shares, 1))),
    ]


def method_section(report: Report) -> list[Block]:
    ranking, settings = report.ranking, report.ranking.settings
    counts = ranking.table["tier"].value_counts().reindex(list(_TIERS), fill_value=0)
    tiers: Columns = {
        tr("Tier"): cells.tiers(counts.index),
        tr("Meaning"): [tr(meaning, floors=safety_floors(ranking)) for meaning in _TIERS.values()],
        tr("Number of bridges"): figures(counts, ",.0f"),
    }
    blocks = [
        heading(tr("How priorities were set")),
        table(tiers, [tr("Number of bridges")], {tr("Meaning"): 1}),
        paragraph(
            tr(
                "A bridge's score is the loss to be expected over {years} if nothing is done, less "
                "that of a new bridge, divided by the cost of replacing it. The losses are the "
                "owner's emergency work and upkeep, and road users' delays and detours, from every "
                "risk, discounted at {rate} a year. Loss of life is not priced: the safety tier "
                "stands for it.",
                years=counted(ranking.horizon, "{n} years"),
                rate=charts.share(settings.discount_rate),
            )
        ),
    ]
    return [*blocks, *(_choosing(report.programme) if report.programme else [])]


def _choosing(programme: Programme) -> list[Block]:
    choice = tr(
        "The ranking says where the need is greatest, and the programme where the money does most. "
        "It first places work that is committed to a year, then safety work on open bridges, then "
        "other committed work, each in the first year that has room. With the rest it chooses a "
        "schedule of projects for each bridge, or none. Its goal: {goal}.",
        goal=tr(_GOALS[programme.goal.name], by=tr(_MEASURES[programme.goal.by])),
    )
    value = tr(
        "A schedule is valued over the bridge's whole life, by the losses and later work that it "
        "saves. A return above 1 pays for itself. Waiting changes a project's cost and effect, as "
        "the bridge is forecast to deteriorate. A large project may be paid over up to {years}, "
        "and takes effect when it is finished.",
        years=counted(int(programme.ranking.settings.longest_project_years), "{n} years"),
    )
    limits = tr(
        "Work that saves less than {least:.0%} of its cost is not considered, unless safety or the "
        "owner calls for it. The schedules are fixed today from forecasts, so the later years "
        "should be planned again after each round of inspections.",
        least=programme.min_return,
    )
    return [paragraph(choice), paragraph(sentences(value, limits))]


def accuracy_section(ranking: Ranking) -> list[Block]:
    title, test = heading(tr("How well the forecast did")), ranking.backtest
    model = tr(
        "The forecast in this report comes from the model of {model}.", model=tr(ranking.model)
    )
    warnings = bullets(ranking.warnings)
    if test is None:
        untested = tr(
            "It could not be tested, which takes enough bridges with two or more inspections. "
            "Treat its figures as indications, and import earlier inspections if there are any."
        )
        return [title, paragraph(sentences(model, untested)), warnings]
    if test.ratings:
        scores = accuracy.rating_scores(test)
        columns = {
            tr("Forecast error\n(lower is better)"): figures(scores["rps"], ".4f"),
            tr("Expected to\nbecome poor"): figures(scores["newly_poor_predicted"], ",.0f"),
            tr("Became\npoor"): figures(scores["newly_poor_observed"], ",.0f"),
            tr("Of those, in the\ntop tenth"): figures(scores["caught_in_top_tenth"], ",.0f"),
        }
    else:
        scores = accuracy.count_scores(test)
        columns = {
            tr("Forecast error\n(lower is better)"): figures(scores["poisson_deviance"], ".3f"),
            tr("New defects expected"): figures(scores["new_defects_predicted"], ",.0f"),
            tr("New defects found"): figures(scores["new_defects_observed"], ",.0f"),
        }
    models = [name if name == "spanwise" else cells.word(name) for name in scores["model"]]
    return [
        title,
        paragraph(
            sentences(model, accuracy.headline(test, ranking.subject), accuracy.verdict(test))
        ),
        table({tr("Method"): models, **columns}, numbers=list(columns)),
        warnings,
    ]


def assumptions_section(report: Report) -> list[Block]:
    ranking, gaps, imports = report.ranking, data_gaps(report), report.imports.head(_MOST_IMPORTS)
    gap_columns = {
        tr("Gap in the data"): gaps.index,
        tr("Number of bridges"): figures(gaps, ",.0f"),
    }
    import_columns = {
        tr("Imported files"): imports["files"],
        tr("Date of import"): imports["imported_at"].dt.strftime("%Y-%m-%d"),
        tr("Rows read"): figures(imports["rows_read"], ",.0f"),
        tr("Rows imported"): figures(imports["rows_imported"], ",.0f"),
    }
    made = tr(
        "Made on {date} with spanwise {version}, from revision {revision} of the store.",
        date=dt.date.today(),
        version=version("spanwise"),
        revision=ranking.revision,
    )
    return [
        heading(tr("Data, assumptions and version")),
        paragraph(sentences(made, tr(CAUTION))),
        table(import_columns, numbers=list(import_columns)[2:]),
        together(table(gap_columns, numbers=[tr("Number of bridges")])),
        heading(tr("Assumptions"), 2),
        paragraph(cost_basis(ranking)),
        _treatments(ranking),
        _settings(ranking),
    ]


def _age_chart(bridges: pd.DataFrame) -> list[Block]:
    built = bridges["year_built"].dropna()
    if built.empty:
        return []
    earliest = built.max() // 10 * 10 - 90
    decades = (built // 10 * 10).clip(lower=earliest).astype(int)
    counts = decades.value_counts().reindex(range(decades.min(), decades.max() + 1, 10)).fillna(0)
    counts = counts.rename(lambda decade: f"–{decade + 9}" if decade == earliest else str(decade))
    title = tr("Bridges by decade built, where known")
    return [charts.columns(title, counts, "{:,g}".format, [charts.PALE_BLUE] * len(counts))]


def _treatments(ranking: Ranking) -> Block:
    rows = treatments_table(ranking.treatments, ranking.settings, ranking.scale)
    last = ranking.scale.grades[-1]
    columns = {
        "name": rows["name"].map(cells.word),
        "work_type": rows["work_type"].map(cells.word),
        "best_grade": rows["best_grade"],
        "worst_grade": rows["worst_grade"].mask(
            rows["best_grade"].ne("") & rows["worst_grade"].eq(""), last
        ),
        "restores": rows["restores"],
        "removes": [
            listed([tr(RISK_TITLES[risk]) for risk in items(cell)]) for cell in rows["removes"]
        ],
        "cost_per_m2": figures(
            rows["cost_per_m2"], ",.0f" if rows["cost_per_m2"].max() > 100 else ".3g"
        ),
        "fixed_cost": figures(rows["fixed_cost"].where(rows["fixed_cost"] > 0), ",.0f"),
        "cost_per_unit": figures(rows["cost_per_unit"].where(rows["cost_per_unit"] > 0), ",.0f"),
        "source": rows["source"].map(tr),
    }
    titled = {tr(TREATMENT_TITLES[name]): values for name, values in columns.items()}
    shares = {"name": 1.5, "removes": 1.4, "cost_per_unit": 1.0}
    wide = {tr(TREATMENT_TITLES[name]): share for name, share in shares.items()}
    return table(titled, list(titled)[6:9], wide, dense=True)


def _settings(ranking: Ranking) -> Block:
    rows = settings_table(ranking.settings)
    rows = rows[(rows["value"] != "") & (rows["name"] != "units")]
    values = [
        value if isinstance(value, str) else format(value, "g" if value < 2500 else ",.12g")
        for value in rows["value"]
    ]
    columns = {
        tr("Group"): rows["group"].mask(rows["group"].duplicated(), ""),
        tr("Item"): rows["setting"],
        tr("Value"): values,
        tr("Unit"): rows["unit"],
        tr("Source"): [
            tr("the owner") if source == "owner" else reference or tr("assumed")
            for source, reference in zip(rows["source"], rows["reference"], strict=True)
        ],
    }
    return table(columns, [tr("Value")], {tr("Item"): 1, tr("Source"): 1.1}, dense=True)
