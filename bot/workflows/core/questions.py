"""Questions from one party of a record to another, and their answers."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated, Any

from bot.workflows.core.form import Choice, Form, Paragraph, Sheet
from bot.workflows.core.position import Party
from bot.workflows.core.prose import Fact
from bot.workflows.core.refusal import Refusal
from bot.workflows.core.state import Card, Duty, Exchange, State
from bot.workflows.core.step import ALWAYS, Context, Need, Outcome, PartTruth, Step, chase, inform
from bot.workflows.core.wording import count, excerpt

MOST_OPEN = 10
# As many as one list of options shows.
_MOST_PARTIES = 100
_ANSWERS_ON_CARD = 3


class Asking(Form):
    to: Annotated[str, Choice("Ask")]
    question: Annotated[str, Paragraph("Question", 1000)]


class Answering(Form):
    question: Annotated[int, Choice("Question", spread=True)]
    answer: Annotated[str, Paragraph("Answer")]


def unanswered(state: State) -> dict[int, Exchange]:
    """By place. A question lapses when the record ends, or its addressee has no part in it."""
    if not state.questions or state.ended:
        return {}
    parties = {state.requester, *state.coordinators, *state.viewers}
    listed = enumerate(state.questions)
    return {place: each for place, each in listed if not each.answer and each.to in parties}


UNANSWERED = PartTruth[Any]("unanswered", lambda state, place: int(place) in unanswered(state))


def _addressees(state: State, context: Context) -> dict[str, Party]:
    """The likeliest first. Each can see the record already, so a question opens it to nobody."""
    listed = context.roster.staffed(*sorted(state.viewers))
    parties = dict.fromkeys((state.requester, *state.coordinators, *listed))
    return {each.key: each for each in list(parties)[:_MOST_PARTIES] if each != context.party}


def ask_sheet(state: State, context: Context) -> Sheet:
    if not (parties := _addressees(state, context)):
        raise Refusal("No other position has a part in this yet. Add a note instead.")
    return Sheet(
        ("They are chased until they answer. Everyone who can see this reads both.",),
        values={"to": next(iter(parties))},
        options={"to": {key: str(party) for key, party in parties.items()}},
    )


def ask(state: State, form: Asking, context: Context) -> Outcome[State]:
    if len(unanswered(state)) >= MOST_OPEN:
        raise Refusal(f"{MOST_OPEN} questions are unanswered already. Phone instead.", "question")
    to = _addressees(state, context)[form.to]
    asked = Exchange(asker=context.party, to=to, question=form.question)
    headline, truth = f"Answer a question from {context.party}", UNANSWERED.of(len(state.questions))
    return Outcome(
        state.with_question(asked),
        f"Asked {to} a question",
        chase(headline, to, asks=ANSWER.name, during=truth),
        _facts(asked, waiting=True),
    )


def answer_sheet(state: State, context: Context) -> Sheet:
    theirs = {str(at): each for at, each in unanswered(state).items() if each.to == context.party}
    return Sheet(
        tuple(fact for each in theirs.values() for fact in _facts(each, waiting=True)),
        values={"question": next(iter(theirs)) if len(theirs) == 1 else None},
        options={"question": {at: excerpt(each.question, 70) for at, each in theirs.items()}},
    )


def answer(state: State, form: Answering, context: Context) -> Outcome[State]:
    questions = list(state.questions)
    done = questions[form.question] = questions[form.question].but(answer=form.answer)
    return Outcome(
        state.but(questions=tuple(questions)),
        f"Answered {done.asker}",
        inform(f"{done.to} answered your question", done.asker, during=ALWAYS),
        _facts(done, waiting=False),
    )


def duties(state: State) -> Iterator[Duty]:
    owing = [each.to for each in unanswered(state).values()]
    for party in dict.fromkeys(owing):
        yield Duty(party, f"Answer {count(owing.count(party), 'question')}", (ANSWER.name,))


def _facts(each: Exchange, *, waiting: bool) -> tuple[Fact, ...]:
    if waiting:
        return (Fact(label=f"❓ {each.asker} asks", text=each.question),)
    asked = Fact(label=f"{each.asker} asked", text=each.question)
    if each.answer:
        return asked, Fact(label=f"{each.to} answered", text=each.answer)
    return asked, Fact(label=str(each.to), text="did not answer")


def _facts_at(state: State, places: Iterable[int]) -> tuple[Fact, ...]:
    waiting = unanswered(state)
    return tuple(f for at in places for f in _facts(state.questions[at], waiting=at in waiting))


def all_facts(state: State) -> tuple[Fact, ...]:
    """Every question and answer, oldest first."""
    return _facts_at(state, range(len(state.questions)))


def shown_on(card: Card, state: State) -> Card:
    """Open questions and the latest answer lead the card's facts, and earlier answers end them."""
    if not state.questions:
        return card
    waiting, places, needed = unanswered(state), range(len(state.questions)), card.needed_for
    answered = [place for place in places if state.questions[place].answer][-_ANSWERS_ON_CARD:]
    leading = _facts_at(state, (*waiting, *answered[-1:]))
    rest = _facts_at(state, (at for at in places if at not in waiting and at not in answered))
    return replace(
        card,
        facts=(*leading, *card.facts, *_facts_at(state, answered[:-1])),
        annex=lambda now: (*rest, *card.annex(now)),
        needed_for=(lambda step: (*leading, *needed(step))) if needed else None,
    )


ASK: Step[Any, Any] = Step(
    "question",
    "Ask a question",
    Asking,
    ask,
    who=None,
    needs=(Need(lambda state: not state.ended, "It has ended. Add a note instead."),),
    sheet=ask_sheet,
    submit="Ask",
    takes_files=True,
    aside=True,
)
ANSWER: Step[Any, Any] = Step(
    "answer_question",
    "Answer",
    Answering,
    answer,
    who=lambda state: [duty.party for duty in duties(state)],
    needs=(Need(unanswered, "No question is waiting for an answer."),),
    sheet=answer_sheet,
    takes_files=True,
    by_phone=True,
    aside=True,
)
