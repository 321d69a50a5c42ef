"""`assoctherm fit`: fit one model."""

from typing import Annotated

import typer

from assoctherm import fitting
from assoctherm.cli import fit_output, output
from assoctherm.cli.fit_options import Adjustments, FitOptions
from assoctherm.cli.fit_output import FitFiles
from assoctherm.cli.groups import Json
from assoctherm.cli.model_options import (
    Parameters,
    ParameterSet,
    VaporParameters,
    components_of,
    model_named,
    vapor_keywords,
)
from assoctherm.cli.own_components import OwnComponents
from assoctherm.cli.reading import Files, ReaderOptions
from assoctherm.report import tables


def fit(
    model: Annotated[
        str, typer.Argument(metavar="MODEL", help="Such as nrtl; see: assoctherm models.")
    ],
    files: Files = None,
    *,
    out: FitFiles,
    as_json: Json = False,
    adjustments: Adjustments,
    parameters: Parameters = None,
    parameter_set: ParameterSet = None,
    options: FitOptions,
    vapor_parameters: VaporParameters = None,
    reader: ReaderOptions,
    own: OwnComponents,
) -> None:
    """Fit one model to measurements.

    For example: assoctherm fit nrtl run1.xlsx --free alpha --save nrtl.json

    A --parameter is held, unless the model fits it; then it is one more starting point.
    """
    spec = model_named(model)
    out.check([*(files or ()), own.properties])
    keywords = options.keywords()
    sets = own.read(reader, files)
    n = len(components_of(sets))
    found = fitting.fit(
        spec.name,
        sets,
        parameters=adjustments.values(spec, n, parameters),
        parameter_set=parameter_set,
        **adjustments.keywords(spec, n),
        **vapor_keywords(options.vapor, vapor_parameters, n),
        **keywords,
    )
    out.write(found)
    output.warning(*found.warnings)
    notes = tables.notes_about(found)
    if as_json:
        about = fit_output.data_record(found.mixture, found.residuals)
        output.print_json(about | fit_output.fit_record(found) | {"files": out.paths}, notes)
        return
    output.line(f"{found.label} fitted to {tables.system_name(found.mixture)}", "bold")
    fit_output.show_parameters(found)
    fit_output.show_deviations(found.residuals)
    output.notes(notes)
    output.written(*out.paths)
