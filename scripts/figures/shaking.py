"""From earthquakes to the shaking at a site."""

import numpy as np
from matplotlib.figure import Figure

from scripts.figures.page import BLUE, GREY, Results, guide, panels, plain_numbers
from taishin import api


def seismicity(results: Results) -> Figure:
    """A fitted magnitude law, and a renewal source beside a Poisson one."""
    figure, (fit, renewal) = panels("Fit to one source's main shocks", "A renewal source")
    rows = results("seismicity/magnitude_rates", source="bonin_interface")
    seen, law = rows.dropna(subset="observed_rate"), rows[rows.fitted_rate > 0]
    errors = [seen.observed_rate - seen.observed_low, seen.observed_high - seen.observed_rate]
    fit.errorbar(
        seen.mag, seen.observed_rate, errors, fmt="o", ms=3, color=GREY, lw=0.8, label="Counted"
    )
    fit.semilogy(law.mag, law.fitted_rate, "-", color=BLUE, label="Fitted law")
    fit.set(xlabel="Magnitude m", ylabel="Events a year of m or more")
    fit.legend()

    source, elapsed_yr = api.Renewal(100, 0.24, 0), np.arange(151)
    renewal.plot(elapsed_yr, [source.probability(yr, 30) for yr in elapsed_yr], label="Renewal")
    poisson = -np.expm1(-30 / source.recurrence_yr)
    renewal.plot(elapsed_yr[[0, -1]], [poisson] * 2, label="Poisson")
    renewal.set(xlabel="Years since the last event", ylabel="Chance of one in the next 30 years")
    renewal.legend()
    return figure


def ground_motion(results: Results) -> Figure:
    """The default crustal models' medians, and their chances of exceeding each level."""
    figure, (median, chance) = panels("The median falls with distance", "The scatter at 20 km")
    distance_km, levels_g = np.geomspace(1, 200, 60), np.geomspace(0.02, 5, 200)
    along, near = (api.Scenario.point(7, km, 10, vs30_mps=400) for km in (distance_km, 20))
    for name in ("morikawa_fujiwara2013_nied", "zhao2006", "boore2014"):
        model = api.ground_motion_model(name, "crustal").as_geometric_mean()
        median.loglog(distance_km, np.exp(model.ln_median_sigma(along, 1.0)[0]), label=name)
        exceeded = model.exceedance(near, 1.0, levels_g, truncation_sigma=3)
        chance.loglog(levels_g, exceeded)
    median.set(xlabel="Distance from the epicentre (km)", ylabel="Median Sa at 1 s (g)")
    chance.set(xlabel="Level s (g)", ylabel="P(Sa > s) in this earthquake", ylim=(1e-3, 1.3))
    plain_numbers(median.xaxis, median.yaxis, chance.xaxis, chance.yaxis)
    median.set_yticks([0.01, 0.03, 0.1, 0.3, 1])
    median.legend()
    return figure


def hazard(results: Results) -> Figure:
    """How a spectrum is read from the curves."""
    figure, (curves, spectrum) = panels("Hazard curves at Tokyo", "Its spectra for 50 years")
    for chance in (0.1, 0.02):
        rows = results("hazard/spectra", site="Tokyo", lifetime_yr=50, non_exceedance=1 - chance)
        rows = rows[rows.period_s > 0]
        spectrum.semilogx(rows.period_s, rows.sa_g, label=f"{100 * chance:g} % chance")
    rate = -np.log(0.9) / 50
    ordinates = results("hazard/spectra", site="Tokyo", lifetime_yr=50, non_exceedance=0.9)
    for period_s in (0.3, 1.0, 3.0):
        rows = results("hazard/curves", site="Tokyo", period_s=period_s)
        curves.loglog(rows.sa_g, rows.annual_rate, label=f"T = {period_s:g} s")
        sa_g = ordinates.sa_g[ordinates.period_s == period_s].item()
        curves.scatter(sa_g, rate, color="black", s=16, zorder=3)
        spectrum.scatter(period_s, sa_g, color="black", s=16, zorder=3)
    guide(curves, [0.01, 5], [rate, rate])
    curves.text(0.011, rate * 0.75, "10 % in 50 years", color=GREY, va="top")
    curves.set(xlabel="Level s (g)", ylabel="Annual rate λ(s)", xlim=(0.01, 5), ylim=(1e-5, 3))
    spectrum.set(xlabel="Period T (s)", ylabel="Sa (g)", ylim=(0, None))
    plain_numbers(curves.xaxis, spectrum.xaxis)
    curves.legend(loc="lower left")
    spectrum.legend()
    return figure


def tatsumi(results: Results) -> Figure:
    """The two counts of crossings, and what the Fourier amplitude's scatter adds."""
    figure, (forms, tails) = panels("The paper's two forms", "With and without scatter")
    quake, levels_g = api.Scenario.point(7, 50, 10), np.geomspace(0.01, 1, 400)
    for crossings, label in (("poisson", "Response [6]"), ("envelope", "Envelope [13]")):
        model = api.ground_motion_model("tatsumi1985", crossings=crossings)
        forms.plot(levels_g, 1 - model.exceedance(quake, 1.0, levels_g), label=label)
    for name in ("tatsumi1985", "tatsumi1985_scatter", "zhao2006"):
        exceeded = api.ground_motion_model(name).exceedance(quake, 1.0, levels_g)
        tails.loglog(levels_g, exceeded, label=name)
    forms.set(xlabel="Level of Sa at 1 s (g)", ylabel="Chance P₀ of staying below", xlim=(0, 0.1))
    tails.set(xlabel="Level of Sa at 1 s (g)", ylabel="Chance of exceeding it", ylim=(1e-3, 30))
    plain_numbers(tails.xaxis, tails.yaxis)
    tails.set_yticks([0.001, 0.01, 0.1, 1])
    forms.legend(loc="upper left")
    tails.legend()
    return figure
