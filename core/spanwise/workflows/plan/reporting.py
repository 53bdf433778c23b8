"""The ranking, or a programme, as a PDF, a workbook or a CSV file."""

import os
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd

from spanwise.api import public
from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise.reports import finance, workbook
from spanwise.reports.pdf.document import first_page_png, pdf_bytes
from spanwise.reports.pdf.projects import MOST_LISTED
from spanwise.reports.report import Profile, Report
from spanwise.reports.tables import TABLES, checked_suffix, save, write_file, xlsx_bytes
from spanwise.reports.text.nhs import nhs_course
from spanwise.results.plans import Programme
from spanwise.results.policies import Lifecycle
from spanwise.results.ranking import Ranking
from spanwise.workflows.data.importing import import_history
from spanwise.workflows.data.scoping import on_nhs
from spanwise.workflows.forecasts.condition import condition_of
from spanwise.workflows.plan.bridge import bridge_record
from spanwise.workflows.plan.lifecycle import lifecycle
from spanwise.workflows.plan.planning_inputs import planned_network
from spanwise.workflows.plan.priorities import Priorities
from spanwise.workflows.plan.ranking import priorities
from spanwise.workflows.plan.ranking_checks import steadiness
from spanwise.workflows.plan.scenarios import compare_scenarios, current_holds
from spanwise.workflows.snapshot import Snapshot, StorePath, open_filled_store

FORMATS = (*TABLES, ".pdf")
USUAL_SHEETS, MOST_SHEETS = 10, 100


@public
def save_report(
    store: StorePath,
    result: Ranking | Programme,
    path: str | os.PathLike[str],
    *,
    title: str = "",
    owner: str = "",
    bridge_sheets: int = USUAL_SHEETS,
    full_list: bool = False,
) -> None:
    """Write a ranking or a programme as a report.

    Parameters
    ----------
    result : Ranking or Programme
        What `rank` or `plan` gave for this store.
    path : path
        Its extension chooses CSV, XLSX or PDF.
    title, owner : str
        For the report's head.
    bridge_sheets : int
        How many of the first bridges get a page of their own in a PDF.
    full_list : bool
        A PDF then lists every bridge in service and every project, however long that makes it.

    Examples
    --------
    >>> spanwise.save_report("demo.duckdb", spanwise.rank("demo.duckdb"), "priorities.xlsx")
    """
    target = Path(path)
    suffix = checked_suffix(target, FORMATS)
    if suffix == ".pdf":
        write_file(target, report_pdf(store, result, title, owner, bridge_sheets, full_list))
    elif suffix == ".xlsx":
        write_file(target, report_workbook(store, result))
    elif isinstance(result, Programme):
        save(target, workbook.funded_sheet(result))
    else:
        result.save(target)


def report_workbook(store: StorePath, result: Ranking | Programme) -> bytes:
    return xlsx_bytes(*workbook.sheets(assemble(store, result)))


def report_pdf(
    store: StorePath,
    result: Ranking | Programme,
    title: str = "",
    owner: str = "",
    bridge_sheets: int = USUAL_SHEETS,
    full_list: bool = False,
) -> bytes:
    report = assemble(store, result, title, owner, bridge_sheets)
    if full_list and len(report.bridges) > MOST_LISTED:
        message = tr(
            "A PDF can list {n:,} bridges at most. Choose a scope, or use the workbook.",
            n=MOST_LISTED,
        )
        raise SpanwiseError(message)
    return pdf_bytes(replace(report, full_list=full_list))


def report_preview(store: StorePath, result: Ranking | Programme, title: str, owner: str) -> bytes:
    """The first page, as a PNG image."""
    return first_page_png(assemble(store, result, title, owner))


def sole_owner(table: pd.DataFrame) -> str:
    owners = table["owner"].dropna().unique()
    return owners[0] if len(owners) == 1 else ""


def assemble(
    store: StorePath,
    result: Ranking | Programme,
    title: str = "",
    owner: str = "",
    bridge_sheets: int = 0,
) -> Report:
    snapshot = open_filled_store(store)
    programme = result if isinstance(result, Programme) else None
    ranking = result.ranking if isinstance(result, Programme) else result
    if ranking.revision != snapshot.revision:
        raise SpanwiseError(tr("The store has changed since this result. Work it out again."))
    ranked = priorities(snapshot, ranking.horizon, ranking.as_of, where=ranking.scope.texts)
    top = ranked.detail.dropna(subset="score").index[: max(min(bridge_sheets, MOST_SHEETS), 0)]
    profiles = [_profile(snapshot, ranked, bridge_id) for bridge_id in top]
    saved, imports = compare_scenarios(store), import_history(store)
    owner = owner.strip() or sole_owner(ranking.table)
    return Report(
        ranking,
        ranked.detail,
        condition_of(snapshot, ranked),
        lambda: steadiness(snapshot, ranked),
        lambda most: ranked.case.take(ranked.order.rows[:most]),
        lambda: _lifecycles(snapshot, ranked, programme) if programme else [],
        cache(lambda: _nhs_course(snapshot, ranked, programme) if programme else None),
        *(programme, saved, imports, profiles, title.strip(), owner),
    )


def _lifecycles(snapshot: Snapshot, ranked: Priorities, programme: Programme) -> list[Lifecycle]:
    if not planned_network(snapshot, ranked, current_holds(snapshot.path)).plannable.any():
        return []
    ranking = ranked.ranking
    return [
        lifecycle(
            snapshot.path,
            budget=budget,
            horizon=ranking.horizon,
            as_of=ranking.as_of,
            where=ranking.scope.texts,
        )
        for budget in (None, finance.mean_budget(programme))
    ]


def _nhs_course(
    snapshot: Snapshot, ranked: Priorities, programme: Programme
) -> pd.DataFrame | None:
    if condition_of(snapshot, ranked).nhs is None:
        return None
    network = planned_network(snapshot, ranked, current_holds(snapshot.path))
    return nhs_course(programme, network, on_nhs(snapshot, ranked.ranking.as_of)[ranked.order.rows])


def _profile(snapshot: Snapshot, ranked: Priorities, bridge_id: str) -> Profile:
    record = bridge_record(snapshot, ranked, bridge_id)
    tracks = [track for track in record.tracks if track.forecast["p_poor"].notna().all()]
    if not tracks:
        nothing = pd.DataFrame(columns=["time", "grade"])
        return Profile(record.row, "", nothing, nothing, record.options)
    worst = max(tracks, key=lambda t: (t.forecast["p_poor"].iloc[ranked.ranking.horizon], t.grade))
    return Profile(record.row, worst.label, worst.forecast, worst.history, record.options)
