import streamlit as st

from grdpg_ui.controls import shell
from grdpg_ui.controls.widgets import cautions
from grdpg_ui.language.escapes import markdown_text
from grdpg_ui.language.sentences import both_called
from grdpg_ui.panels.positions import dimension_advice, position_views, scree_chart
from grdpg_ui.panels.shuffling import fit_cautions
from grdpg_ui.visitor import state

with shell.page("How many dimensions?"):
    subject = "the correlations" if state.current().network.correlations else "who links to whom"
    one = markdown_text(state.current().noun.one)
    st.write(
        f"Each dimension is one pattern in {subject}, and gives every {one} one number. "
        + dimension_advice(state.current())
    )
    left, right = st.columns([2, 3], gap="medium")
    with left:
        scree_chart(state.current())
    with right:
        analysis = shell.fitted()
        position_views(analysis)
        shell.link("Compare", markdown_text(f"Test {both_called(*analysis.pair, analysis.noun)}"))
    cautions(fit_cautions(analysis, analysis.shuffles is not None), "embedding")
    with st.expander("The formula"):
        st.markdown(
            r"The $d$ eigenvalues $\Lambda$ of largest magnitude, with their eigenvectors $U$, "
            r"give the positions $X = U|\Lambda|^{1/2}$. "
            "A directed network, or a two-mode table, has "
            r"$A \approx U \Sigma V^\top$, with outgoing (or row) positions $U\Sigma^{1/2}$ and "
            r"incoming (or column) ones $V\Sigma^{1/2}$. "
            r"The noise level is $2\sqrt{r}$, for a typical row sum $r$ of "
            f"the squared residuals. The signature here is {analysis.model.signature}: the "
            "numbers of positive and of negative eigenvalues."
        )
