"""Isolated structures, fatigue and wooden houses."""

import numpy as np
from matplotlib.figure import Figure

from scripts.figures.page import BLUE, GREY, Results, guide, panels, plain_numbers
from taishin import api


def isolated(results: Results) -> Figure:
    """A loop with its secant, and the method's peaks against simulated ones."""
    figure, (loop, peaks) = panels("The isolator's loop", "Expected peak in the paper's cases")
    ratio, amplitude = 0.25, 4
    top = 1 + ratio * (amplitude - 1)
    x, y = np.array([amplitude, amplitude - 2]), np.array([top, top - 2])
    loop.fill(np.r_[x, -x], np.r_[y, -y], facecolor="#cfe2f3", edgecolor=BLUE)
    loop.plot([0, 1, amplitude], [0, 1, top])
    loop.plot([-amplitude, amplitude], [-top, top])
    guide(loop, [1, 1], [1, -2])
    guide(loop, [amplitude] * 2, [top, -2])
    for place, text in {(-0.1, 0.55): "k₁", (2.2, 1.5): "k₂", (-1.9, -0.5): "keq"}.items():
        loop.text(*place, text)
    loop.set(xlabel="Displacement", ylabel="Force", ylim=(-2, 2), yticks=[0])
    loop.set_xticks([0, 1, amplitude], ["0", "Dy", "D"])

    rows = results("reliability/isolated")
    peaks.scatter(rows.simulated_peak_cm, rows.peak_cm, color=BLUE, s=20)
    guide(peaks, [0, 32], [0, 32])
    peaks.set(xlabel="Mean of time histories (cm)", ylabel="By the method (cm)")
    return figure


def fatigue(results: Results) -> Figure:
    """Damage and reliability against time, by theory and by simulation."""
    figure, (damage, sound) = panels("Damage accumulates", "Reliability falls")
    rows = results("reliability/fatigue_history", case="white noise")
    mean, sd = rows.simulated_damage, rows.simulated_damage_sd
    damage.plot(rows.periods, mean, label="Simulation, ± one deviation")
    damage.fill_between(rows.periods, mean - sd, mean + sd, color=BLUE, alpha=0.15, linewidth=0)
    damage.plot(rows.periods, rows.damage, label="Theory")
    guide(damage, [0, rows.periods.max()], [1, 1])
    damage.text(0.5, 1.04, "Limit C", color=GREY)
    for column, label in (
        ("simulated_reliability", "Simulation"),
        ("reliability", "Mean damage [84]"),
        ("random_reliability", "Random damage [81]"),
    ):
        sound.plot(rows.periods, rows[column], label=label)
    damage.set(xlabel="Time in elastic periods", ylabel="Damage Ψ")
    sound.set(xlabel="Time in elastic periods", ylabel="Reliability R", xlim=(0, 42))
    damage.legend(loc="upper left")
    sound.legend(loc="upper right")
    return figure


def house(results: Results) -> Figure:
    """The first storey's springs on first loading, and its drift under one record."""
    figure, (springs, history) = panels("The first storey's springs", "Its drift under El Centro")
    model = api.UncertainHouse(api.House(), ())
    building, drift_cm = model.buildings(np.zeros((1, 0))), np.linspace(0, 11, 600)
    polylinear, slip = (
        np.minimum(drift_cm[:, None], part.limit[0, 0]) @ part.stiffness[0, 0]
        for part in (building.plastic, building.slip)
    )
    springs.plot(drift_cm, polylinear + slip, label="Both")
    springs.plot(drift_cm, polylinear, label="Polylinear")
    springs.plot(drift_cm, slip, label="Slip")
    corners_cm = building.plastic.limit[0, 0]
    springs.secondary_xaxis("top").set_xticks(corners_cm, ["δ₁", "δ₂", "δ₃"])
    for corner_cm in corners_cm:
        guide(springs, [corner_cm] * 2, [0, 10])
    springs.set(xlabel="Drift x (cm)", ylabel="Force Q (tonf)", xlim=(0, 11), ylim=(0, 10))
    springs.legend(loc=(0.4, 0.01))

    for method, label in (("simulation", "Random houses"), ("surface", "Response surface")):
        rows = results("reliability/house_history", cov=0.15, storey=1, method=method)
        mean, sd = rows.drift_cm, rows.drift_sd_cm
        (line,) = history.plot(rows.time_s, mean, label=label)
        for edge in (mean - sd, mean + sd):
            history.plot(rows.time_s, edge, color=line.get_c(), ls=line.get_ls(), linewidth=0.6)
    history.set(xlabel="Time (s)", ylabel="Peak drift so far (cm)", xlim=(0, 10))
    history.legend(loc="lower right")
    return figure


def fragilities(results: Results) -> Figure:
    """Each default structure's fragility, simulated and approximated."""
    kinds = {"isolated": "Isolated structure", "fatigue": "Fatigue", "house": "Wooden house"}
    figure, row = panels(*kinds.values(), height_in=2.9)
    for kind, axes in zip(kinds, row, strict=True):
        rows = results("reliability/structure_fragilities", kind=kind)
        axes.semilogx(rows.sa_g, rows.failure_probability, label="Simulation")
        axes.semilogx(rows.sa_g, rows.approximate_probability, label="Approximation")
        axes.set(xlabel=f"Sa at {rows.period_s.iloc[0]:g} s (g)", xlim=(0.1, 10))
        plain_numbers(axes.xaxis)
    row[0].set(ylabel="Chance of failure")
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure
