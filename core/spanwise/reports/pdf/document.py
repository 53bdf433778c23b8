"""The order of the report. With a programme, it follows the plan that its owner must publish: a
長寿命化修繕計画 in Japan, and elsewhere a US asset management plan."""

import datetime as dt

from spanwise.language import current_language, tr
from spanwise.planning.presets import in_japan
from spanwise.planning.programme.goals import AREA, COUNT
from spanwise.reports.pdf import basis, bridges, japan, united_states
from spanwise.reports.pdf.blocks import FONT, Block, printable, typeset
from spanwise.reports.pdf.finance import finance_section
from spanwise.reports.pdf.lifecycle import lifecycle_section
from spanwise.reports.pdf.outcome import programme_section
from spanwise.reports.pdf.projects import funded_section, most_rows, unfunded_section
from spanwise.reports.pdf.summary import summary
from spanwise.reports.ranking import SIMULATED
from spanwise.reports.report import Report, usual_title
from spanwise.reports.text import programme_summary as words
from spanwise.results.plans import Programme


def pdf_bytes(report: Report) -> bytes:
    if report.programme is None:
        body = basis.scope_section(report, tr("The bridges and the period"))
        body += basis.method_section(report)
    elif in_japan(report.ranking.settings):
        body = _repair_plan(report, report.programme)
    else:
        body = _asset_management_plan(report, report.programme)
    body += [
        *bridges.priority_section(report),
        *bridges.sheet_section(report),
        *basis.accuracy_section(report.ranking),
        *basis.assumptions_section(report),
        *bridges.list_section(report),
    ]
    return typeset(_document(report, body))


def _repair_plan(report: Report, programme: Programme) -> list[Block]:
    return [
        *japan.purpose_section(report),
        *basis.scope_section(report, tr("The bridges and the period")),
        *japan.policy_section(programme),
        *basis.method_section(report),
        *finance_section(programme, tr("The cost of the measures")),
        *programme_section(programme, report.scenarios, tr("The programme and its effect")),
        *lifecycle_section(report, tr("Long-term effect: preventive against corrective"), COUNT),
        *funded_section(programme, most_rows(report)),
        *unfunded_section(programme),
        *japan.deadline_section(programme, most_rows(report)),
        *japan.removal_section(programme, most_rows(report)),
    ]


def _asset_management_plan(report: Report, programme: Programme) -> list[Block]:
    return [
        *basis.scope_section(report, tr("Inventory and condition")),
        *united_states.nhs_section(report),
        *lifecycle_section(report, tr("Life-cycle planning"), AREA),
        *united_states.risk_section(report, programme),
        *basis.method_section(report),
        *finance_section(programme, tr("Financial plan")),
        *programme_section(programme, report.scenarios, tr("Investment strategy and its effect")),
        *funded_section(programme, most_rows(report)),
        *unfunded_section(programme),
        *japan.deadline_section(programme, most_rows(report)),
    ]


def first_page_png(report: Report) -> bytes:
    return typeset(_document(report, []), "png")


def _document(report: Report, body: list[Block]) -> Block:
    ranking, programme, language = report.ranking, report.programme, current_language()
    title = printable(report.title or usual_title(programme is not None), 100)
    owner, today = printable(report.owner, 100), dt.date.today()
    period = tr("{first} to {last}", first=ranking.as_of, last=ranking.as_of + ranking.horizon)
    return {
        "title": title,
        "owner": owner,
        "subtitle": tr(
            "For {period} · prepared on {year}-{month:02}-{day:02}",
            period=words.period(programme) if programme else period,
            year=today.year,
            month=today.month,
            day=today.day,
        ),
        "footer": " · ".join(
            filter(None, (owner, title, printable(ranking.scope.description, 60)))
        ),
        "stamp": tr(SIMULATED) if ranking.simulated else "",
        "contents": tr("Contents"),
        "language": language,
        "font": FONT,
        "paper": "us-letter" if (language, ranking.settings.currency) == ("en", "$") else "a4",
        "summary": summary(report),
        "body": body,
    }
