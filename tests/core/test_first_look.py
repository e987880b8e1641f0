import subprocess
import sys

import pytest

from grdpg_core.selection.cross_validation import first_look
from grdpg_ui import DASHBOARD
from tests import planted


def test_a_first_look_already_sees_clear_blocks():
    choice = first_look(planted.blocks(planted.ALIKE, 240), 0)
    assert (choice.k, choice.folds) == (3, 1)


@pytest.mark.slow
def test_a_first_look_does_not_wait_for_scikit_learn():
    code = (
        "import sys, grdpg_core; from grdpg_core.selection.cross_validation import first_look;"
        "assert first_look(grdpg_core.load_dataset('polblogs'), 0);"
        "assert 'sklearn' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=DASHBOARD)


def test_there_is_no_first_look_where_it_would_be_slow():
    assert first_look(planted.blocks(planted.ALIKE, 1500), 0) is None
