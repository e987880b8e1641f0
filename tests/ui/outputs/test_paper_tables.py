from grdpg_core.reproduction import real_data_comparison
from grdpg_ui.outputs.paper_tables import markdown


def test_a_difference_that_rounds_to_zero_has_no_sign():
    comparison = real_data_comparison("ten_blogs")
    assert comparison.table["difference"].between(-4e-4, 0, inclusive="neither").any()
    assert "-0.000" not in markdown(comparison)
    assert "-0.001" in markdown(comparison)
