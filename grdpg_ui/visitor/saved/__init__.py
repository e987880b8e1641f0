"""An analysis as one `.grdpg` file. Every later release must open what an earlier one saved."""

SUFFIX = ".grdpg"
