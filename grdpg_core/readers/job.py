"""One reading in progress: what the person chose, and what has been understood so far."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import NetworkError
from .options import Options
from .questions import Answer, Question

MOST_ANSWERS = 6


@dataclass(frozen=True)
class Job:
    """What was chosen, and the account of the reading so far, which outlasts a failure.

    Stages only add to the account. What a later stage needs is in the table or the draft.
    """

    options: Options = field(default_factory=Options)
    found: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    # Where the file has negative weights, in words. They may yet turn out to be codes.
    negatives: list[str] = field(default_factory=list)

    def choosing(self, **overrides: Any) -> "Job":
        """The same reading, with a guess taken as if it had been chosen."""
        return replace(self, options=replace(self.options, **overrides))

    def report(self, **fields: Any) -> None:
        """Record the values in use, as fields of `Reading`."""
        self.found.update(fields)

    def doubt(self, text: str, *answers: Answer) -> None:
        """Record a guess that deserves a look, and what can be done about it."""
        self.doubts.append(text)
        self.questions.append(Question(text, answers[:MOST_ANSWERS]))

    def ask(self, text: str, *answers: Answer, keyword: str | None = None) -> None:
        """Record a guess between different networks. The first answer is the one taken."""
        if text not in self.doubts:
            self.doubts.append(text)
            self.questions.append(Question(text, answers[:MOST_ANSWERS], True, keyword))

    def refusal(self, text: str, *answers: Answer) -> NetworkError:
        """The error for a fault in the file that a keyword can get round."""
        self.questions.append(Question(text, answers))
        return NetworkError(text)

    def undecided(self, text: str, way_out: str, *answers: Answer) -> NetworkError:
        """The error for a sound file with several readings, of which none is safe to guess."""
        self.questions.append(Question(text, answers, decisive=True))
        return NetworkError(f"{text} {way_out}")


@contextmanager
def faults_explained() -> Iterator[None]:
    """Turn whatever no reader expected into a message. The cause stays attached, for a report."""
    try:
        yield
    except NetworkError:
        raise
    except Exception as error:
        raise NetworkError(
            f"Reading it in this way met a fault in this program ({type(error).__name__}). If it "
            "is a table, say what one row is (row), or keep only the columns that you need; "
            "otherwise save it in another format."
        ) from error
