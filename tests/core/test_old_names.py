import pickle

import pytest

import grdpg_core
from grdpg_core.pairs import laws


def test_an_old_path_is_the_module_itself():
    from grdpg_core.laws import ChiSquare

    assert ChiSquare is laws.ChiSquare
    assert grdpg_core.laws is laws
    assert pickle.loads(b"cgrdpg_core.laws\nChiSquare\n.") is laws.ChiSquare


def test_a_module_that_was_split_keeps_all_its_names():
    from grdpg_core.options import DIRECTIONS, check_count, check_method, embedding_obstacle

    assert "both" in DIRECTIONS
    assert len({f.__module__ for f in (check_count, check_method, embedding_obstacle)}) == 3


def test_an_unknown_name_is_still_an_error():
    assert not hasattr(grdpg_core, "nothing")
    with pytest.raises(ModuleNotFoundError):
        import grdpg_core.nothing as _  # noqa: F401
