"""Trying out the answers to a reader's question, before a user is offered them."""

from collections.abc import Callable
from dataclasses import dataclass

from explorer.formats.options import Ambiguity, ReadError, Reading, ReadOptions, SourceTable
from explorer.model.errors import InputError
from explorer.progress import Progress

Read = Callable[[ReadOptions, Progress], Reading]
"""Reads one file or text again, with these answers."""

_MOST_TRIES = 60


@dataclass(frozen=True)
class Trial:
    """What comes of a file if each open question gets its first answer."""

    questions: list[Ambiguity]
    options: ReadOptions
    """With those answers."""
    outcome: Reading | InputError

    @property
    def source(self) -> SourceTable | None:
        return self.outcome.source if isinstance(self.outcome, Reading | ReadError) else None


def try_reading(read: Read, options: ReadOptions, progress: Progress) -> Trial:
    """Collect all the questions that `options` leave open."""
    questions: list[Ambiguity] = []
    while True:
        try:
            return Trial(questions, options, read(options, progress))
        except Ambiguity as question:
            if any(question.question == earlier.question for earlier in questions):
                return Trial(questions, options, question)
            questions.append(question)
            options = question.likeliest.applied_to(options)
        except InputError as error:
            return Trial(questions, options, error)


def with_working_answers(
    question: Ambiguity, read: Read, options: ReadOptions, progress: Progress
) -> InputError:
    """The question with only those answers that lead to an instance, perhaps by more questions.

    If none does, the question is beside the point, and the result is the first answer's fault.
    """
    tries = iter(range(_MOST_TRIES))

    def fault_of(options: ReadOptions) -> InputError | None:
        if next(tries, None) is None:
            return None
        try:
            read(options, progress)
        except Ambiguity as further:
            faults = []
            for answer in further.choices:
                if (fault := fault_of(answer.applied_to(options))) is None:
                    return None
                faults.append(fault)
            return next(iter(faults), None)
        except InputError as error:
            return error
        return None

    faults = [fault_of(answer.applied_to(options)) for answer in question.choices]
    working = [answer for answer, fault in zip(question.choices, faults, strict=True) if not fault]
    if not working and faults and faults[0]:
        return faults[0]
    question.choices = tuple(working)
    return question
