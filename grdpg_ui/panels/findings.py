"""The results of a simulation."""

import pandas as pd
import streamlit as st

from grdpg_core.simulation import SCENARIOS

from ..controls.chart import chart
from ..controls.widgets import table
from ..figures.curves import null_curve, power_curve, qq_plot
from ..language.sentences import simulation_outcome
from ..server.simulations import PARAMETER_TITLES, Findings, results_table

SHARES = dict.fromkeys(("false alarms (size)", "power", "power in theory"), "percent")


def findings_panel(findings: Findings) -> None:
    experiment, first = findings.experiment, findings.results[0]
    with st.container(key="verdict"):
        st.info(simulation_outcome(first))
    if first.null_holds and first.size_interval[0] > first.alpha:
        st.write("The promise is exact only for very large networks. Try more vertices or edges.")
    left, right = st.columns(2)
    with left:
        figure = null_curve(first.law, first.alpha, simulated=first.null_statistics)
        chart(figure, "null_histogram", "Simulated statistics under their limiting curve")
        st.caption(f"With nothing to find, the bars should follow the curve ({first.method.name}).")
    with right:
        chart(qq_plot(findings.results), "qq", "Simulated against expected quantiles")
        st.caption(
            "The same as a QQ plot: a tail that bends away from the line breaks the promise."
        )
    table(results_table(findings.results), "size_and_power", SHARES)
    st.caption(f"{SCENARIOS[experiment.scenario].title}; {describe(findings)}.")
    if experiment.curve and findings.curve:
        title = PARAMETER_TITLES[experiment.curve]
        st.subheader("The power curve", anchor=False)
        chart(power_curve(title, findings.values, findings.curve), "power", "Power and size")
        st.caption(
            "Solid lines are power and dotted ones false alarms, with 95% Monte Carlo intervals "
            f"from {experiment.curve_replicates} networks a point."
        )
        if experiment.curve == "n" and "k" in dict(experiment.parameters):
            st.caption("Each point has its own random popularities, so the curve may be uneven.")
        with st.expander("As a table"):
            parts = dict(zip(findings.values, map(results_table, findings.curve), strict=False))
            table(pd.concat(parts, names=[title]).reset_index(level=0), "power_curve", SHARES)


def describe(findings: Findings) -> str:
    experiment = findings.experiment
    values = [*experiment.parameters, ("α", experiment.alpha), ("seed", experiment.seed)]
    return ", ".join(f"{name.replace('rho', 'ρ')} = {value}" for name, value in values)
