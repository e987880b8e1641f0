"""What is said of one pair, on the pages, in the report and at the command line."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from grdpg_core import Network, PairResult, Settings, ShuffleResult
from grdpg_core.pairs.diagnostics import Caution
from grdpg_core.pairs.shuffling.correlated import ObservedCorrelations
from grdpg_core.pairs.shuffling.observed import ObservedLinks
from grdpg_core.pairs.statistics import TESTS
from grdpg_core.phrases import counted

from .nouns import VERTEX, Noun
from .sentences import both_called, opening_with, p_clause, statistic_text

# What a small p-value shows, for each question. A large one never shows the opposite.
FINDINGS = {
    "T": "differ in role or in popularity",
    "G": "play different roles, popularity aside",
    "PABM": "are in the same community",
}
VARIABLE_FINDINGS = FINDINGS | {
    "T": "differ in what they measure, or in how well",
    "G": "measure different things",
}
# What the curve needs, by the code of the warning that it lacks it; the weightiest first.
CURVE_NEEDS = {
    "invalid": "fitted chances between 0 and 1",
    "negative": "fitted chances between 0 and 1",
    "noise": "every dimension to stand clear of the noise",
    "degree": "both {many} to have many links",
    "small": "a large network",
}
# These cost the shuffle test power, though they cause it no false alarms.
BLUNTING = ("concentrated",)
# These break what it assumes, too.
MISLEADING = ("correlations", "distances", "scale_lost")
# These void the curve, and the verdict's own test allows for them.
VOIDING = ("events", "cases", "bunched", "rescaled")
GRAVE = MISLEADING + VOIDING
JUDGED_BY = {"out": "outgoing edges", "in": "incoming edges"}
NO_CASES = "Without the number of cases, there is no telling whether"


def finding_of(question: str, network: Network | None) -> str:
    return (VARIABLE_FINDINGS if network and network.correlations else FINDINGS)[question]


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
    network: Network | None = None
    noun: Noun = VERTEX

    @property
    def is_of_cases(self) -> bool:
        """Then `shuffled` has a known law, and nothing was shuffled."""
        return bool(self.shuffled and self.shuffled.shuffled.deciding.unit == "case")

    @property
    def event_noun(self) -> str | None:
        """What was shuffled besides the links."""
        observed = self.shuffled and self.shuffled.shuffled.observed
        events = self.network and self.network.events
        has_events = isinstance(observed, ObservedLinks) and observed.events
        return events.noun if events and has_events else None

    @property
    def is_curve_void(self) -> bool:
        return any(caution.code in VOIDING for caution in self.curve.cautions)

    @property
    def p_value(self) -> float:
        return math.nan if self.obstacle else (self.shuffled or self.curve).p_value

    @property
    def could_hide(self) -> bool:
        return self.shuffled is not None and self.outcome is Outcome.NO_EVIDENCE

    @property
    def remarks(self) -> list[str]:
        return [
            remark
            for remark in (self.obstacle, self.reach, self.allowance, self.disagreement)
            if remark
        ]

    @property
    def allowance(self) -> str | None:
        if not self.shuffled or self.event_noun or self.is_of_cases:
            return None
        if (bunching := self.shuffled.shuffled.plan.rules.bunching) == 1:
            return None
        return (
            f"These links come in bunches, so the verdict allows for {bunching:g} times the usual "
            "noise. If papers, meetings or messages made them, load that list for a surer test."
        )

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
        return opening_with(self._words(is_brief=False), self.curve.first)

    @property
    def brief_sentence(self) -> str:
        """With one p-value at most."""
        return opening_with(self._words(is_brief=True), self.curve.first)

    def _words(self, is_brief: bool) -> str:
        pair = both_called(self.curve.first, self.curve.second, self.noun)
        finding = finding_of(TESTS[self.curve.test].question.key, self.network)
        if self.obstacle:
            return f"{NO_CASES} {pair} {finding}."
        if self.outcome is Outcome.UNTESTABLE:
            return f"{pair} cannot be tested."
        if self.direction in JUDGED_BY:
            finding += f", judging by their {JUDGED_BY[self.direction]}"
        if hidden := self.hidden:
            missed = "" if is_brief else f" ({p_clause(self.p_value, self.alpha)})"
            return (
                f"{hidden.cause} a difference{missed}. "
                f"{opening_with(hidden.remedy)}, {pair} {finding} "
                f"({p_clause(hidden.p_value, self.alpha)})."
            )
        opening = "No evidence that " if self.outcome is Outcome.NO_EVIDENCE else ""
        if self.shuffled and self.outcome is Outcome.TOO_FEW:
            lacking = f"{self.event_noun or 'link'}s"
            if self.is_of_cases:
                lacking = "cases or variables"
            elif self.alpha * (1 + self.shuffled.shuffles) <= 2:
                lacking = "shuffles"
            opening = f"Too few {lacking} to tell whether "
        return f"{opening}{pair} {finding} ({p_clause(self.p_value, self.alpha)})."

    @property
    def reach(self) -> str | None:
        """Why no finding was possible, if none was."""
        if self.shuffled is None or self.outcome is not Outcome.TOO_FEW:
            return None
        differing, least = self.shuffled.shuffled.differing, self.shuffled.least_p_value
        if self.is_of_cases:
            return "It takes at least d + 4 cases that have both, and two other variables."
        if not differing:
            return "They have just the same links to all others, so there is nothing to shuffle."
        even = f"They differ in {counted(differing, 'link')}, and even the most lopsided split"
        if noun := self.event_noun:
            even = f"Even the most lopsided split of their {noun}s"
        return (
            f"{even} would give {p_clause(least, self.alpha)}, which is not below {self.alpha:g}."
        )

    @property
    def curve_in_brief(self) -> str:
        curve = self.curve
        if math.isnan(curve.p_value):
            return "The paper's curve cannot test this pair."
        if self.is_curve_void:
            return "The paper's curve is not valid for such data."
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
            or self.is_curve_void
            or math.isnan(curve)
            or (curve < self.alpha) == is_found
        ):
            return None
        codes = {caution.code for caution in self.curve.cautions}
        needs = next((need for code, need in CURVE_NEEDS.items() if code in codes), None)
        needs, p = needs or "exactly the right number of dimensions", p_clause(curve, self.alpha)
        needs = needs.format(many=self.noun.many)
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
        if self.obstacle or self.is_of_cases:
            return ()
        if self.shuffled is None:
            return self.curve.cautions
        codes = MISLEADING if self.outcome is Outcome.DIFFERENT else BLUNTING
        return tuple(caution for caution in self.curve.cautions if caution.code in codes)

    @property
    def grave_cautions(self) -> tuple[Caution, ...]:
        """Those that void the p-value. They go wherever the sentence goes."""
        return tuple(caution for caution in self.cautions if caution.code in GRAVE)

    @property
    def other_cautions(self) -> tuple[Caution, ...]:
        return tuple(caution for caution in self.cautions if caution.code not in GRAVE)

    @property
    def source(self) -> str:
        """Where the p-value of `shuffled` comes from."""
        assert self.shuffled is not None
        if isinstance(observed := self.shuffled.shuffled.observed, ObservedCorrelations):
            return f"their correlations in {observed.count:,} cases"
        return f"{self.shuffled.shuffles:,} shuffles of their {self.event_noun or 'link'}s"

    @property
    def picture_in_words(self) -> str:
        """How the p-value of `shuffled` follows from its picture."""
        assert self.shuffled is not None
        if self.is_of_cases:
            return (
                f"The test compares {self.source}, with all the other variables at once. The bars "
                "are what chance would give if the two were alike, and p is the share in red."
            )
        found, noun = self.shuffled.shuffled, self.event_noun
        count = int(found.deciding.reaching.sum())
        unit = noun if found.deciding.unit == "event" else "neighbour"
        way = f", {unit} by {unit}" if noun else ""
        sentences = [
            f"We dealt their {noun or 'link'}s out again at random {self.shuffled.shuffles:,} "
            f"times{way}, and "
            f"{f'{count:,}' if count else 'none'} of those splits {'was' if count < 2 else 'were'} "
            "as lopsided as the real one"
            + (", after the allowance for bunches." if found.deciding.bunching > 1 else ".")
        ]
        if noun:
            sentences.append(
                f"A difference must survive both a coin for each {noun} and a coin for each "
                "neighbour; this is the stricter."
            )
        if found.factor > 1:
            sentences.append("This is the clearer of the two directions, so p is twice that share.")
        return " ".join(sentences)
