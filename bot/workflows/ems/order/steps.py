"""The table of steps of an order, to be read beside the Job Action Sheet and Appendix B."""

from bot.workflows.core.closing import ENDED, OPEN, Excuse
from bot.workflows.core.common import Reason
from bot.workflows.core.form import Form
from bot.workflows.core.ledger import Move
from bot.workflows.core.ledger_forms import Moving
from bot.workflows.core.position import Party
from bot.workflows.core.procedure import Kind
from bot.workflows.core.step import Need, Opening, Step
from bot.workflows.core.who import either, may, only, requester
from bot.workflows.ems import positions as p
from bot.workflows.ems.order import approving, correcting, drafting, filling, tracking, truths
from bot.workflows.ems.order.card import card
from bot.workflows.ems.order.duties import awaited, duties
from bot.workflows.ems.order.state import Order, Stage, Terms


def _at(otherwise: str, *stages: Stage) -> Need[Order]:
    return Need(lambda order: order.stage in stages, otherwise)


DRAFT = _at("This order is submitted. An approver can return it for changes.", Stage.DRAFT)
STANDARD = Need[Order](lambda o: not o.preallocated, "This order draws on an allocation.")
PREALLOCATED = Need[Order](lambda o: o.preallocated, "This order draws on no allocation.")
HAS_LINES = Need[Order](lambda o: o.lines, "Add a line first.")
PENDING = Need[Order](lambda o: o.submitted and o.undecided, "This order awaits no approval.")
AT_DIRECTOR = _at("This order is not waiting for the Director.", Stage.DIRECTOR)
AT_MHOAC = _at("This order is not waiting for the MHOAC.", Stage.MHOAC)
AT_COUNTY = _at("This order is not waiting for the county.", Stage.COUNTY, Stage.EOC)
APPROVED = _at(
    f"The county approves an order first ({p.SOURCE}, Job Action Sheet, 3).", Stage.APPROVED
)
NOT_RELAYED = Need[Order](lambda o: not o.at_region, "The region has this order.")
WITH_REGION = Need[Order](lambda o: o.at_region and not o.at_state, "It is not with the region.")
NOT_IN_RIMS = Need[Order](lambda o: not o.rims, "The RIMS number is recorded.")
SHORT = Need[Order](lambda o: o.short, "Every line is filled.")
UNDOABLE = Need[Order](
    lambda o: o.sent and not o.received(max(o.sent)),
    "Only the last consignment can be taken back, and only until it is received.",
)
UNSIGNED = Need[Order](lambda o: o.sent and not o.finance, "Finance has nothing to sign.")
ON_THE_WAY = Need[Order](lambda o: o.ledger.due(Move.ARRIVED), "Nothing is on its way.")
RECEIVED = Need[Order](lambda o: any(map(o.received, o.sent)), "Nothing has been received.")
SOUND = Need[Order](lambda o: o.ledger.due(Move.DAMAGED), "Nothing undamaged has been received.")
HELD = Need[Order](lambda o: o.ledger.due(Move.RELEASED), "Nothing is held.")
CONSIGNED = Need[Order](lambda o: o.sent, "Nothing has been filled.")


@may(p.MHOAC, p.DUTY_OFFICER)
def desks(order: Order) -> tuple[Party, ...]:
    return order.coordinators


@may((p.OES, p.EOC, "that has not yet approved"))
def county(order: Order) -> list[Party]:
    approved = [each.party for each in order.county_approvals]
    return [desk for desk in (p.OES(order.county), p.EOC(order.county)) if desk not in approved]


@may(
    p.LOGISTICS,
    p.MHOAC,
    p.DUTY_OFFICER,
    (p.RDMHC, p.EMSA, p.CDPH, p.JEOC, "once it is relayed to them"),
)
def suppliers(order: Order) -> list[Party]:
    return [*order.relayed_to, p.LOGISTICS(), *order.coordinators]


@may(p.MHOAC)
def mhoac(order: Order) -> list[Party]:
    return [p.MHOAC(order.county)]


@may(p.RDMHC)
def region(order: Order) -> list[Party]:
    return [order.rdmhc]


@may(p.MHOAC, p.DUTY_OFFICER, (p.DIRECTOR, p.OES, p.EOC, "while it waits for them"))
def returners(order: Order) -> list[Party]:
    return [*(duty.party for duty in awaited(order)), *order.coordinators]


director = only(p.DIRECTOR)
drafters = either(requester, desks)
coordinators = either(desks, director)
receivers = either(drafters, only(p.LOGISTICS))


# fmt: off
REOPEN = Step("reopen", "Reopen", Reason, tracking.reopen, who=coordinators, needs=(ENDED,))
UNDO_FILL = Step("undo_fill", "Undo fill", Reason, filling.undo_fill,
                 who=suppliers, needs=(OPEN, UNDOABLE))

ORDER = Kind(
    name="ems-order",
    state=Order,
    opening=Opening("Order resources", drafting.Draft, drafting.draft,
                    who=drafting.FILERS.who, sheet=drafting.draft_sheet, verb="order",
                    submit="Save draft"),
    table=(
        # The requester
        Step("submit", "Submit", Form, approving.submit,
             who=drafters, needs=(OPEN, DRAFT, HAS_LINES), agrees=True),
        Step("add", "Add line", drafting.NewLine, drafting.add_line,
             who=drafters, needs=(OPEN, DRAFT, STANDARD), sheet=drafting.line_sheet),
        Step("draw", "Add line", drafting.AllocatedLine, drafting.add_line,
             who=drafters, needs=(OPEN, DRAFT, PREALLOCATED), sheet=drafting.allocated_sheet),
        Step("paste", "Paste lines", drafting.Paste, drafting.paste,
             who=drafters, needs=(OPEN, DRAFT)),
        Step("remove", "Remove lines", drafting.Removal, drafting.remove,
             who=drafters, needs=(OPEN, DRAFT, HAS_LINES),
             sheet=drafting.removal_sheet, agrees=True),
        Step("amend", "Amend", Terms, drafting.amend,
             who=drafters, needs=(OPEN, DRAFT), sheet=drafting.terms_sheet, agrees=True),

        # Approval and relay
        Step("approve", "Approve", Form, approving.approve,
             who=director, needs=(OPEN, AT_DIRECTOR), agrees=True, by_phone=True, several=True),
        Step("sign", "Sign", Form, approving.sign,
             who=mhoac, needs=(OPEN, AT_MHOAC), agrees=True, by_phone=True, several=True),
        Step("county", "Approve for county", Form, approving.approve_for_county,
             who=county, needs=(OPEN, AT_COUNTY), agrees=True, by_phone=True, several=True),
        Step("return", "Return", Reason, approving.send_back,
             who=returners, needs=(OPEN, PENDING)),
        Step("relay", "Relay to region", approving.Relay, approving.relay,
             who=coordinators, needs=(OPEN, APPROVED, NOT_RELAYED, SHORT)),
        Step("state", "Relay to state", approving.Onward, approving.relay_to_state,
             who=region, needs=(OPEN, WITH_REGION, SHORT), by_phone=True),

        # Logistics and Finance
        Step("fill", "Fill", filling.Fill, filling.fill,
             who=suppliers, needs=(OPEN, APPROVED, SHORT),
             sheet=filling.fill_sheet, instead=("part",), reversal=UNDO_FILL, overwrites=True,
             follows=("submit", "approve", "sign", "county")),
        Step("part", "Fill in part", filling.PartFill, filling.fill_in_part,
             who=suppliers, needs=(OPEN, APPROVED, SHORT),
             sheet=filling.fill_sheet, reversal=UNDO_FILL, overwrites=True),
        Step("finance", "Finance sign-off", filling.SignOff, filling.finance,
             who=only(p.FINANCE), needs=(UNSIGNED,),
             sheet=filling.finance_sheet, by_phone=True),

        # Tracking
        Step("receive", "Received", tracking.Receipt, tracking.receive,
             who=receivers, needs=(ON_THE_WAY,), sheet=tracking.receipt_sheet,
             instead=("receive_part",)),
        Step("give_back", "Return resources", tracking.GivingBack, tracking.give_back,
             who=receivers, needs=(HELD,), sheet=tracking.return_sheet, overwrites=True),
        Step("damage", "Report damage", tracking.DamageReport, tracking.report_damage,
             who=receivers, needs=(SOUND,), sheet=tracking.damage_sheet,
             overwrites=True, aside=True),
        Step("rims", "Entered in RIMS", approving.Entry, approving.enter_in_rims,
             who=coordinators, needs=(OPEN, APPROVED, NOT_IN_RIMS), aside=True),
        Step("close", "Close", Excuse, tracking.close,
             who=coordinators, needs=(OPEN, APPROVED), sheet=tracking.close_sheet, reversal=REOPEN),
        Step("receive_part", "Received in part", Moving, tracking.receive_part,
             who=receivers, needs=(ON_THE_WAY,), sheet=tracking.part_sheet, overwrites=True),
        Step("undo_receipt", "Undo receipt", tracking.WrongReceipt, tracking.undo_receipt,
             who=receivers, needs=(RECEIVED,), sheet=tracking.undo_sheet),
        Step("correct", "Correct", correcting.Correcting, correcting.correct,
             who=either(suppliers, requester), needs=(CONSIGNED,), sheet=correcting.sheet),
        Step("transfer", "Transfer", tracking.Handing, tracking.transfer,
             who=coordinators, needs=(OPEN,), sheet=tracking.loans_sheet, reversal=REOPEN),
        Step("cancel", "Cancel order", Reason, tracking.cancel,
             who=either(requester, coordinators), needs=(OPEN,),
             sheet=tracking.loans_sheet, reversal=REOPEN),
    ),
    abort="cancel",
    again=drafting.again,
    duties=duties,
    card=card,
    claims=lambda order: order.claims,
    numbers=approving.numbers,
    truths=truths.TRUTHS,
)
# fmt: on
