"""Streams from names alone, beside Dortmund UNIFAC, on databanks that lack what is scored."""

import contextlib
import functools
import itertools
import sys
from pathlib import Path

import numpy as np
from measuring import listing, table, verdict

import assoctherm as at
from assoctherm_databank.databank import Databank

sys.path.append(str(Path(__file__).parents[2] / "plugins" / "databank" / "scripts"))
import chemsep
import cross_validation
import measurements
import systems
from journaled import Runner
from reduction import component

DORTMUND = "unifac-dortmund"
ATMOSPHERE = 101325.0
# Pa. High enough that no tie line boils.
LIQUID = 3e6

# With water: degC, and per cent by mass. From Lange's and the CRC's handbooks.
AQUEOUS = [
    ("ethanol", 78.1, 95.5), ("1-propanol", 87.7, 71.7), ("2-propanol", 80.4, 87.7),
    ("1-butanol", 92.4, 55.5), ("isobutanol", 90.0, 70.0), ("tert-butanol", 79.9, 88.3),
    ("formic acid", 107.3, 77.5), ("ethyl acetate", 70.4, 91.9), ("propyl acetate", 82.4, 86.0),
    ("chloroform", 56.1, 97.2), ("carbon tetrachloride", 66.8, 95.9),
    ("1,2-dichloroethane", 72.0, 91.8),
]  # fmt: skip
OTHERS = [
    ("ethanol", "benzene"), ("ethanol", "hexane"), ("ethanol", "toluene"),
    ("ethanol", "ethyl acetate"), ("methanol", "acetone"), ("methanol", "benzene"),
    ("methanol", "chloroform"), ("2-propanol", "cyclohexane"),
]  # fmt: skip


@functools.cache
def folds(folder):
    data = systems.with_chemsep(measurements.read_all(folder))
    reduced = systems.reduced(data, Runner())
    return cross_validation.folds(data, reduced, Runner().folder / "folds"), reduced


@contextlib.contextmanager
def using(tables):
    """These tables in place of the plugin's; with None, the core alone."""
    at.disable_plugins("databank")
    if tables:
        at.register(Databank(tables))
    try:
        yield
    finally:
        if tables:
            at.unregister("databank")
        at.disable_plugins()


def or_nan(function, *arguments):
    try:
        return function(*arguments)
    except at.AssocthermError:
        return np.nan


def mixture_of(key, model="auto", **options):
    return at.Mixture([component(cas) for cas in key], model, gases=[], **options)


def pressure_error(mixture, sets):
    return np.mean([at.evaluate(mixture, data).P_percent or np.nan for data in sets])


def in_band(stream, sets):
    """For each mixed point, its distance from the prediction, as a share of the 95 % band's."""
    T, x, P = (np.concatenate([getattr(data, name) for data in sets]) for name in "TxP")
    T, x, P = (values[x.max(axis=1) < 1] for values in (T, x, P))
    band = np.log(stream.prediction_band(lambda m: m.bubble_pressure(T, x, stability=False).P))
    found = 2 * np.abs(np.log(P) - band[0]) / (band[2] - band[1])
    return found[np.isfinite(found)]


def binary(key, sets):
    """Errors in P, and the distances in the band."""
    try:
        stream = at.assemble([component(cas) for cas in key])
        return pressure_error(stream.mixture, sets), in_band(stream, sets)
    except at.AssocthermError:
        return np.nan, np.empty(0)


def binaries(fold):
    found, chemsep_sets = {}, chemsep.binary_sets()
    with using(fold.folder):
        for key, sets in fold.left_out.items():
            error, distances = binary(key, sets)
            found[key] = {"ours": error, "band": distances}
    with using(None):
        for key, sets in fold.left_out.items():

            def error(model, key=key, sets=sets, **options):
                return or_nan(lambda: pressure_error(mixture_of(key, model, **options), sets))

            found[key]["dortmund"] = error(DORTMUND)
            found[key]["core"], found[key]["core band"] = binary(key, sets)
            model, values = chemsep_sets.get(key, (None, None))
            found[key]["chemsep"] = error(model, parameters=values) if model else np.nan
    return found


def ternary_error(key, model, sets):
    mixture, errors = mixture_of(key, model), []
    for data in sets:
        if data.kind == "vle":
            P = mixture.bubble_pressure(data.T, data.x).P
            errors.append(100 * np.nanmean(np.abs(P / data.P - 1)))
            continue
        measured = np.stack([data.x, data.x_II], axis=1)
        feed = measured.mean(axis=1) / measured.mean(axis=1).sum(axis=1, keepdims=True)
        flash = mixture.flash(data.T, LIQUID, feed)
        splits = (flash.liquid_fractions > 0).all(axis=1)
        found = np.where(splits[:, None, None], flash.liquids, feed[:, None])
        either = [np.abs(one - measured).mean(axis=(1, 2)) for one in (found, found[:, ::-1])]
        errors.append(np.min(either, axis=0).mean())
    return np.mean(errors)


def ternaries(fold, scored):
    tasks = {}
    for key, sets in fold.left_out.items():
        for data in (data for data in sets if Path(data.name).name in scored):
            tasks.setdefault((key, data.kind), []).append(data)
    found = {task: {} for task in tasks}
    for tables, models in (
        (fold.folder, {"ours": "auto"}),
        (None, {"core": "auto", "dortmund": DORTMUND}),
    ):
        with using(tables):
            for (task, sets), (name, model) in itertools.product(tasks.items(), models.items()):
                found[task][name] = or_nan(ternary_error, task[0], model, sets)
    return found


def row(label, results, form, target=None):
    """Medians over the systems that Dortmund UNIFAC describes. No answer counts as the worst."""
    errors = np.array([[one[name] for name in ("dortmund", "core", "ours")] for one in results])
    errors = np.nan_to_num(errors[np.isfinite(errors[:, 0])], nan=np.inf)
    medians = np.median(errors, axis=0)
    ratio = medians[2] / medians[0]
    drawn = np.median(np.random.default_rng(0).choice(errors, (2000, len(errors))), axis=1)
    low, high = np.quantile(drawn[:, 2] / drawn[:, 0], [0.05, 0.95])
    ratios = f"{ratio:.2f} ({low:.2f} to {high:.2f})"
    judged = [f"at most {target}", verdict(ratio <= target)] if target else ["", ""]
    return [label, f"{len(errors):,}", *map(form.format, medians), ratios, *judged]


def share(label, found, low, high=100):
    percent = 100 * np.mean(found)
    target = f"{low} to {high} %" if high < 100 else f"at least {low} %"
    return [label, f"{len(found):,}", f"{percent:.1f} %", target, verdict(low <= percent <= high)]


def scores(folder, each):
    found, _ = folds(folder)
    scored = {Path(one["file"]).name for one in listing(folder, "more/ternary-benchmark.csv")}
    work = {"ternary": functools.partial(ternaries, scored=scored), "binary": binaries}
    results = {}
    for scheme in cross_validation.FOLDS:
        parts = each(work.get(scheme, binaries), [fold for fold in found if fold.scheme == scheme])
        results[scheme] = [(key, one) for part in parts for key, one in part.items()]
    return results


def streams(folder, each):
    return summary(scores(folder, each), folds(folder)[1])


def by_pair(results):
    """One result for each pair: the mean of its errors, and all its distances in the band."""
    found = {}
    for key, one in results:
        found.setdefault(key, []).append(one)
    return {
        key: {name: np.mean([one[name] for one in some]) for name in ("dortmund", "core", "ours")}
        | {"band": np.concatenate([one["band"] for one in some])}
        for key, some in found.items()
    }


def against_chemsep(results):
    rows = []
    for label, is_aqueous in (("with water", True), ("without", False)):
        both = np.array(
            [
                [r["chemsep"], r["ours"]]
                for key, r in results
                if (chemsep.WATER in key) == is_aqueous
            ]
        )
        both = both[np.isfinite(both).all(axis=1)]
        rows.append([label, len(both), *(f"{error:.2f} %" for error in np.median(both, axis=0))])
    return table(["binaries that ChemSep has", "systems", "its set", "the prediction"], *rows)


def summary(results, reduced):
    vle, lle = ([v for k, v in results["ternary"] if k[1] == kind] for kind in ("vle", "lle"))
    predicted, measured = [one for _, one in results["binary"]], []
    for key, one in by_pair(results["source"]).items():
        cited = {s.citation for s in reduced[key].sources if s.kind == "vle"} - {chemsep.SOURCE}
        measured.append(one | {"vle": len(cited) > 1})
    percent = "{:.2f} %"
    errors = table(
        [
            "left out",
            "systems",
            "Dortmund UNIFAC",
            "core alone",
            "with the databank",
            "ratio (90 % interval)",
            "target",
            "met",
        ],
        row("a ternary's VLE, in P", vle, percent, 0.6),
        row("a ternary's LLE, in x", lle, "{:.4f}", 0.65),
        row("all of a binary, in P", predicted, percent, 0.9),
        row(
            "one of a binary's sources of VLE, in P",
            [m for m in measured if m["vle"]],
            percent,
            0.6,
        ),
        row(
            "its only source of VLE, beside other kinds of data",
            [m for m in measured if not m["vle"]],
            percent,
        ),
    )

    def inside(some, name="band"):
        return np.concatenate([one[name] for one in some]) <= 1

    answers = {name: [np.isfinite(one[name]) for one in vle + lle] for name in ("ours", "dortmund")}
    covered = 100 * np.mean(answers["dortmund"])
    shares = table(
        ["", "count", "share", "target", "met"],
        share(f"ternaries with an answer (Dortmund UNIFAC: {covered:.0f} %)", answers["ours"], 90),
        share("points in the 95 % band, databank pairs", inside(measured), 90, 98),
        share("points in the 95 % band, predicted pairs", inside(predicted), 90, 98),
        share("the same, with the core alone", inside(predicted, "core band"), 90, 98),
    )
    return f"{errors}\n\n{shares}\n\n{against_chemsep(results['binary'])}"


def from_handbook(name, T, percent):
    masses = [at.component(one).molar_mass for one in (name, "water")]
    moles = np.array([percent, 100 - percent]) / masses
    return (name, "water"), T + 273.15, moles[0] / moles.sum()


def from_measurements(names, sets):
    """Where y - x changes sign: the median T of the isobars, and the median x near 1 atm."""
    found, cas = [], [at.component(name).cas for name in names]
    for data in (one.reordered(cas) for one in sets[tuple(sorted(cas))] if one.y is not None):
        data = data.select(np.isfinite(data.y[:, 0]) & (data.x.max(axis=1) < 1))
        columns = data.x[:, 0], data.y[:, 0], data.T, data.P
        x, y, T, P = (z[np.argsort(data.x[:, 0])] for z in columns)
        for k in np.flatnonzero(np.diff(np.sign(y - x)))[:1]:
            along = (y - x)[k] / ((y - x)[k] - (y - x)[k + 1])
            found.append([z[k] + along * (z[k + 1] - z[k]) for z in (T, x, P)])
    T, x, P = np.transpose(found)
    away = np.abs(P / ATMOSPHERE - 1)
    return names, np.median(T[away < 0.002]), np.median(x[away < 0.15])


def azeotrope_errors(names, model, T, x):
    found = or_nan(lambda: at.Mixture(names, model).azeotropes(P=ATMOSPHERE))
    if not isinstance(found, list) or len(found) != 1:
        return np.inf, np.inf
    return float(found[0].T - T), float(found[0].x[0] - x)


def azeotropes(folder, each):
    sets = measurements.read_all(folder)
    known = [from_handbook(*one) for one in AQUEOUS] + [from_measurements(n, sets) for n in OTHERS]
    rows, right = [], []
    for names, T, x in known:
        errors = [azeotrope_errors(names, model, T, x) for model in ("auto", DORTMUND)]
        right.append([abs(dT) <= 0.5 and abs(dx) <= 0.03 for dT, dx in errors])
        cells = [f"{dT:+.2f}, {dx:+.3f}" if np.isfinite(dT) else "none" for dT, dx in errors]
        rows.append([" + ".join(names), f"{T:.2f}, {x:.3f}", *cells, verdict(right[-1][0])])
    ours, theirs = np.sum(right, axis=0)
    found = [
        [
            np.exp(at.Mixture([solute, "glycerol"], m).ln_gamma(351.15, [0, 1])[0])
            for solute in ("ethanol", "water")
        ]
        for m in ("auto", DORTMUND)
    ]
    head = ["pair", "T in K, x1", "error of `auto`", "of Dortmund UNIFAC", "within 0.5 K and 0.03"]
    return (
        f"{table(head, *rows)}\n\n`auto` has {ours} of {len(rows)}, and Dortmund UNIFAC {theirs}. "
        "In glycerol at 78 degC, ethanol and water have a measured gamma_inf of about 3.7 and 0.7. "
        f"`auto` gives {found[0][0]:.2f} and {found[0][1]:.2f}, and Dortmund UNIFAC "
        f"{found[1][0]:.2f} and {found[1][1]:.2f}."
    )


TABLES = [streams, azeotropes]
