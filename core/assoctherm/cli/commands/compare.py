"""`assoctherm compare`: fit every model, and recommend one."""

from typing import Any

from assoctherm import fitting
from assoctherm.cli import fit_output, output
from assoctherm.cli.fit_options import CompareOptions
from assoctherm.cli.fit_output import FitFiles
from assoctherm.cli.groups import Json
from assoctherm.cli.model_options import VaporParameters, components_of, vapor_keywords
from assoctherm.cli.own_components import OwnComponents
from assoctherm.cli.reading import Files, ReaderOptions
from assoctherm.report import tables


def compare(
    files: Files = None,
    *,
    out: FitFiles,
    as_json: Json = False,
    options: CompareOptions,
    vapor_parameters: VaporParameters = None,
    reader: ReaderOptions,
    own: OwnComponents,
) -> None:
    """Fit every model to measurements, and recommend one.

    For example: assoctherm compare run1.xlsx --report report.html --save best.json
    """
    out.check([*(files or ()), own.properties])
    keywords = options.keywords()
    sets = own.read(reader, files)
    keywords |= vapor_keywords(options.fitting.vapor, vapor_parameters, len(components_of(sets)))
    with output.progress("Fitting") as progress:
        ranking = fitting.compare(sets, progress=progress, **keywords)
    out.write(ranking)
    output.warning(*tables.warnings_of(ranking))
    notes = tables.notes_about(ranking)
    if as_json:
        output.print_json(_record(ranking) | {"files": out.paths}, notes)
        return
    _show(ranking)
    output.notes(notes)
    output.written(*out.paths)
    if not out.paths:
        output.line()
        output.line("To keep the result, add --plot FILE, --report FILE or --save FILE.", "dim")


def _show(ranking: fitting.Ranking) -> None:
    best = ranking[0]
    fit_output.show_data(best.mixture, best.data)
    fit_output.show_table(tables.ranking_table(ranking))
    output.line(tables.ranking_key(ranking), "dim")
    if ranking.left_out:
        output.heading("Left out")
    for models, reason in tables.left_out_groups(ranking.left_out):
        output.labelled(models, reason)
    output.heading(f"Recommended: {best.label}")
    output.line(ranking.reason)
    fit_output.show_parameters(best)


def _record(ranking: fitting.Ranking) -> dict[str, Any]:
    return {
        **fit_output.data_record(ranking[0].mixture, ranking[0].residuals),
        "recommended": ranking[0].model,
        "reason": ranking.reason,
        "as_good": ranking.as_good,
        "ranking": [fit_output.fit_record(fit) for fit in ranking],
        "left_out": ranking.left_out,
    }
