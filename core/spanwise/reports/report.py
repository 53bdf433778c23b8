"""Everything that goes into a report, and what its reader should be told first."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd

from spanwise.language import tr
from spanwise.notes import translatable
from spanwise.planning.case import Case
from spanwise.planning.presets import has_preset_price
from spanwise.planning.ranking.tiers import RETIRED, SAFETY
from spanwise.planning.risks.risk import ASSUMED, SCREENING
from spanwise.reports.text import condition, nhs
from spanwise.reports.text import programme_summary as words
from spanwise.results.plans import Programme
from spanwise.results.policies import Lifecycle
from spanwise.results.ranking import Ranking
from spanwise.results.shares import Condition
from spanwise.wording import counted, money, sentences


@dataclass(frozen=True)
class Profile:
    """For one bridge's sheet."""

    row: pd.Series  # of the ranking's detail
    part: str  # the rated part most at risk; empty if there is none
    forecast: pd.DataFrame  # by year: p_poor, p_poor_low and p_poor_high of that part
    history: pd.DataFrame  # time and grade of its inspections
    options: pd.DataFrame  # action, cost, loss_avoided and ratio


@dataclass(frozen=True)
class Report:
    ranking: Ranking
    detail: pd.DataFrame  # the ranked table, with all its working
    condition: Condition
    # These four are slow on a large network, and not every report needs them.
    steadiness: Callable[[], pd.DataFrame]  # of the top bridges, under other assumed values
    first_bridges: Callable[[int], Case]
    lifecycles: Callable[[], list[Lifecycle]]  # with no limit, and on the programme's budget
    nhs_course: Callable[[], pd.DataFrame | None]  # under the programme
    programme: Programme | None
    scenarios: pd.DataFrame
    imports: pd.DataFrame
    profiles: Sequence[Profile] = ()
    title: str = ""
    owner: str = ""
    full_list: bool = False

    @property
    def bridges(self) -> pd.DataFrame:
        """Those in service, by id and in order of rank."""
        return self.detail.iloc[: int((self.detail["tier"] != RETIRED).sum())]  # they come last

    def amount(self, value: float) -> str:
        return money(value, self.ranking.settings.currency)


def usual_title(with_programme: bool) -> str:
    return tr(
        translatable("Bridge renewal programme")
        if with_programme
        else translatable("Bridge renewal priorities")
    )


def findings(report: Report) -> list[str]:
    """The summary, a paragraph each."""
    state = sentences(
        report.ranking.scope.sentence,
        condition.headline(report.condition),
        safety_need(report.ranking.table, report.ranking),
    )
    if report.programme is None:
        return [state]
    effect = sentences(words.headline(report.programme), words.condition(report.programme))
    course = report.nhs_course()
    return [state, effect, *([] if course is None else [nhs.outlook(course)])]


def safety_need(table: pd.DataFrame, ranking: Ranking) -> str:
    costs = table.loc[table["tier"] == SAFETY, "cost"]
    if costs.empty:
        return tr("No bridge is in the safety tier.")
    return tr(
        "Safety calls for work on {bridges}, at about {amount}.",
        bridges=counted(len(costs), "{n} bridges"),
        amount=money(costs.sum(), ranking.settings.currency),
    )


def cost_basis(ranking: Ranking) -> str:
    settings = ranking.settings
    assumed = has_preset_price(settings)
    return tr(
        translatable(
            "Costs are estimates from deck area, at an assumed {amount} for a new bridge. They "
            "are not quotations."
        )
        if assumed
        else translatable(
            "Costs are estimates from deck area, at the owner's {amount} for a new bridge. "
            "They are not quotations."
        ),
        amount=settings.price_by_area(settings.replacement_per_m2),
    )


def data_gaps(report: Report) -> pd.Series:
    """How many bridges in service have each gap, where any has."""
    bridges = report.bridges
    gaps = {
        tr("Inspection overdue: the last rating is aged forward"): bridges["overdue"],
        tr("Records stopped long ago: it is unconfirmed, and gets no money"): bridges[
            "dropped_out"
        ],
        tr("No deck area: a typical one is assumed"): bridges["area_assumed"],
        tr("No traffic count: traffic is assumed from its road or its size"): bridges[
            "traffic"
        ].isna(),
        tr("No structural assessment: its reliability is assumed"): bridges["beta"].isna(),
        tr("No seismic study: its risk is screened by class"): bridges["seismic_basis"]
        == SCREENING,
        tr("No seismic study: its risk is assumed"): bridges["seismic_basis"] == ASSUMED,
        tr("Scour not evaluated: its risk is assumed"): bridges["scour_basis"] == ASSUMED,
    }
    counts = pd.DataFrame(gaps).sum()
    return counts[counts > 0]
