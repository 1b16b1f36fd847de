"""Trying out the answers to a reader's question, before a user is offered them."""

from collections.abc import Callable

from explorer.formats.options import Ambiguity, Reading, ReadOptions
from explorer.model.errors import InputError
from explorer.progress import Progress

Read = Callable[[ReadOptions, Progress], Reading]
"""Reads one file or text again, with these answers."""

_MOST_TRIES = 60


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
