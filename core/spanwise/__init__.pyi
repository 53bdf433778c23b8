from .deck.backtest import Backtest
from .errors import SpanwiseError
from .inventory.checks.problems import Problem
from .language import in_language
from .planning.ranking.backtest import RankingTest
from .planning.settings import Settings
from .results.plans import Programme
from .results.policies import Lifecycle
from .results.ranking import Ranking
from .results.shares import Condition
from .seismic.hazard.motions import Motion
from .workflows.batches.running import Batch, run_studies
from .workflows.data.backups import Restored, back_up, restore
from .workflows.data.deciding import change_settings, defer, exclude, pin, release, unpin
from .workflows.data.demo import load_demo
from .workflows.data.exporting import export_elements, export_inspections
from .workflows.data.hazards import Attached, attach_hazard, remove_hazards
from .workflows.data.importing import ImportResult, import_files, import_history, undo_import
from .workflows.data.quality import Quality, data_quality
from .workflows.data.scoping import keep_scope
from .workflows.data.treatments import load_treatments, treatments
from .workflows.desk.changes import changes
from .workflows.desk.entering import (
    add_note,
    correct,
    enter_inspection,
    list_entries,
    record_work,
    strike_out,
    undo_entry,
)
from .workflows.forecasts.condition import condition
from .workflows.forecasts.fit_report import FitReport, fit
from .workflows.forecasts.fitting import backtest
from .workflows.forecasts.forecasting import forecast
from .workflows.forecasts.screening import screen
from .workflows.plan.assess_next import assess_next
from .workflows.plan.budgeting import budget_curve, plan, plan_for_condition
from .workflows.plan.lifecycle import lifecycle
from .workflows.plan.mapping import export_map
from .workflows.plan.ranking import rank
from .workflows.plan.ranking_checks import backtest_ranking, sensitivity
from .workflows.plan.reporting import save_report
from .workflows.plan.scenarios import compare_scenarios, delete_scenario, save_scenario
from .workflows.studies.fragility import analyse_fragility, save_fragility
from .workflows.studies.fragility_study import FragilityStudy
from .workflows.studies.reliability import Study, analyse_reliability, save_reliability
from .workflows.studies.seismic import Response, Updated, seismic_response, update_seismic_model
from .workflows.studies.seismic_capacity import SeismicStudy, analyse_seismic_capacity, save_seismic
from .workflows.studies.seismic_inputs import load_motion
from .workflows.studies.surrogate import (
    SurrogateStudy,
    assess_girders,
    fit_surrogate,
    save_surrogate,
)
from .workflows.studies.surrogate_runs import design_runs
from .workflows.transactions import change_history

__all__ = [
    "Attached",
    "Backtest",
    "Batch",
    "Condition",
    "FitReport",
    "FragilityStudy",
    "ImportResult",
    "Lifecycle",
    "Motion",
    "Problem",
    "Programme",
    "Quality",
    "Ranking",
    "RankingTest",
    "Response",
    "Restored",
    "SeismicStudy",
    "Settings",
    "SpanwiseError",
    "Study",
    "SurrogateStudy",
    "Updated",
    "add_note",
    "analyse_fragility",
    "analyse_reliability",
    "analyse_seismic_capacity",
    "assess_girders",
    "assess_next",
    "attach_hazard",
    "back_up",
    "backtest",
    "backtest_ranking",
    "budget_curve",
    "change_history",
    "change_settings",
    "changes",
    "compare_scenarios",
    "condition",
    "correct",
    "data_quality",
    "defer",
    "delete_scenario",
    "design_runs",
    "enter_inspection",
    "exclude",
    "export_elements",
    "export_inspections",
    "export_map",
    "fit",
    "fit_surrogate",
    "forecast",
    "import_files",
    "import_history",
    "in_language",
    "keep_scope",
    "lifecycle",
    "list_entries",
    "load_demo",
    "load_motion",
    "load_treatments",
    "pin",
    "plan",
    "plan_for_condition",
    "rank",
    "record_work",
    "release",
    "remove_hazards",
    "restore",
    "run_studies",
    "save_fragility",
    "save_reliability",
    "save_report",
    "save_scenario",
    "save_seismic",
    "save_surrogate",
    "screen",
    "seismic_response",
    "sensitivity",
    "strike_out",
    "treatments",
    "undo_entry",
    "undo_import",
    "unpin",
    "update_seismic_model",
]
