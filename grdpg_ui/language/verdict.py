"""What is said of one pair, on the pages, in the report and at the command line."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from grdpg_core import PairResult, Settings, ShuffleResult
from grdpg_core.pairs.diagnostics import Caution
from grdpg_core.pairs.statistics import TESTS
from grdpg_core.phrases import counted

from .sentences import DIRECTION_NAMES, both_called, opening_with, p_clause, statistic_text

# What a small p-value shows, for each question. A large one never shows the opposite.
FINDINGS = {
    "T": "differ in role or in popularity",
    "G": "play different roles, popularity aside",
    "PABM": "are in the same community",
}
# What the curve needs, by the code of the warning that it lacks it; the weightiest first.
CURVE_NEEDS = {
    "invalid": "fitted chances between 0 and 1",
    "negative": "fitted chances between 0 and 1",
    "noise": "every dimension to stand clear of the noise",
    "degree": "both vertices to have many links",
    "small": "a large network",
}
# These cost the shuffle test power, though they cause it no false alarms.
BLUNTING = ("concentrated",)
# These break the one thing that it assumes: independent links.
MISLEADING = ("correlations", "distances")


class Outcome(Enum):
    DIFFERENT = auto()
    TOGETHER = auto()
    NO_EVIDENCE = auto()
    HIDDEN = auto()
    TOO_FEW = auto()
    UNTESTABLE = auto()


@dataclass(frozen=True)
class Hidden:
    """A difference that the settings in use miss, and those that show it with this p-value."""

    missed_by: Settings
    shown_by: Settings
    p_value: float

    @property
    def cause(self) -> str:
        if self.missed_by.pooled and not self.shown_by.pooled:
            return "Pooling the directions hides"
        return (
            f"Using only {counted(self.missed_by.d, 'dimension')} hides"
            if self._needs_more
            else "These settings hide"
        )

    @property
    def remedy(self) -> str:
        if self.missed_by.pooled != self.shown_by.pooled:
            return f"with the directions {'pooled' if self.shown_by.pooled else 'apart'}"
        if self._needs_more:
            return f"in {self.shown_by.d} dimensions"
        return "at the starting settings"

    @property
    def _needs_more(self) -> bool:
        return self.shown_by.d > self.missed_by.d


@dataclass(frozen=True, eq=False)
class Verdict:
    """It rests on `shuffled` if there is one, and otherwise on `curve`.

    With an `obstacle`, neither is valid and there is no p-value.
    """

    curve: PairResult
    shuffled: ShuffleResult | None
    alpha: float
    direction: str | None = None
    hidden: Hidden | None = None
    obstacle: str | None = None

    @property
    def p_value(self) -> float:
        return math.nan if self.obstacle else (self.shuffled or self.curve).p_value

    @property
    def could_hide(self) -> bool:
        return self.shuffled is not None and self.outcome is Outcome.NO_EVIDENCE

    @property
    def remarks(self) -> list[str]:
        return [remark for remark in (self.obstacle, self.reach, self.disagreement) if remark]

    @property
    def outcome(self) -> Outcome:
        if math.isnan(self.p_value):
            return Outcome.UNTESTABLE
        if self.shuffled and self.shuffled.least_p_value >= self.alpha:
            return Outcome.TOO_FEW
        if self.p_value >= self.alpha:
            return Outcome.HIDDEN if self.hidden else Outcome.NO_EVIDENCE
        is_reversed = TESTS[self.curve.test].question.null_is_different
        return Outcome.TOGETHER if is_reversed else Outcome.DIFFERENT

    @property
    def sentence(self) -> str:
        return opening_with(self._words, self.curve.first)

    @property
    def _words(self) -> str:
        pair = both_called(self.curve.first, self.curve.second)
        if self.outcome is Outcome.UNTESTABLE:
            return f"{pair} cannot be tested."
        finding = FINDINGS[TESTS[self.curve.test].question.key]
        if self.direction in ("out", "in"):
            finding += f", judging by their {DIRECTION_NAMES[self.direction].lower()}"
        if hidden := self.hidden:
            return (
                f"{hidden.cause} a difference ({p_clause(self.p_value, self.alpha)}). "
                f"{opening_with(hidden.remedy)}, {pair} {finding} "
                f"({p_clause(hidden.p_value, self.alpha)})."
            )
        opening = "No evidence that " if self.outcome is Outcome.NO_EVIDENCE else ""
        if self.shuffled and self.outcome is Outcome.TOO_FEW:
            lacking = "shuffles" if self.alpha * (1 + self.shuffled.shuffles) <= 2 else "links"
            opening = f"Too few {lacking} to tell whether "
        return f"{opening}{pair} {finding} ({p_clause(self.p_value, self.alpha)})."

    @property
    def reach(self) -> str | None:
        """Why no finding was possible, if none was."""
        if self.shuffled is None or self.outcome is not Outcome.TOO_FEW:
            return None
        differing, least = self.shuffled.shuffled.differing, self.shuffled.least_p_value
        if not differing:
            return "They have just the same links to all others, so there is nothing to shuffle."
        return (
            f"They differ in {counted(differing, 'link')}, and even the most lopsided split would "
            f"give {p_clause(least, self.alpha)}, which is not below {self.alpha:g}."
        )

    @property
    def curve_in_brief(self) -> str:
        curve = self.curve
        if math.isnan(curve.p_value):
            return "The paper's curve cannot test this pair."
        return (
            f"The paper's curve gives {p_clause(curve.p_value, self.alpha)} "
            f"(statistic {statistic_text(curve.statistic)})."
        )

    @property
    def disagreement(self) -> str | None:
        """What to make of two p-values that fall on different sides of α."""
        curve, is_found = self.curve.p_value, self.p_value < self.alpha
        if (
            not self.shuffled
            or self.hidden
            or math.isnan(curve)
            or (curve < self.alpha) == is_found
        ):
            return None
        codes = {caution.code for caution in self.curve.cautions}
        needs = next((need for code, need in CURVE_NEEDS.items() if code in codes), None)
        needs, p = needs or "exactly the right number of dimensions", p_clause(curve, self.alpha)
        if is_found:
            return (
                f"The paper's curve finds no difference ({p}), but trust the shuffles: only the "
                f"curve needs {needs}."
            )
        # Finding nothing is no proof: the shuffles may only lack the power.
        return (
            f"The paper's curve finds a difference ({p}), but it needs {needs}, so that may be a "
            "false alarm. Treat this pair as unsettled."
        )

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The warnings that affect the verdict's own p-value."""
        if self.shuffled is None:
            return self.curve.cautions
        codes = MISLEADING if self.outcome is Outcome.DIFFERENT else BLUNTING
        return tuple(caution for caution in self.curve.cautions if caution.code in codes)

    @property
    def grave_cautions(self) -> tuple[Caution, ...]:
        """Those that no choice of test escapes. They go wherever the sentence goes."""
        return tuple(caution for caution in self.cautions if caution.code in MISLEADING)

    @property
    def other_cautions(self) -> tuple[Caution, ...]:
        return tuple(caution for caution in self.cautions if caution.code not in MISLEADING)


def shuffles_in_words(result: ShuffleResult) -> str:
    """How the p-value follows from the picture of the shuffles."""
    found = result.shuffled
    count = int(found.deciding.reaching.sum())
    sentence = (
        f"We dealt their links out again at random {result.shuffles:,} times, and "
        f"{f'{count:,}' if count else 'none'} of those splits {'was' if count < 2 else 'were'} as "
        "lopsided as the real one."
    )
    if found.factor > 1:
        return f"{sentence} This is the clearer of the two directions, so p is twice that share."
    return sentence
