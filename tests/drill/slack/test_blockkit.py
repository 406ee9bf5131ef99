import pytest

from bot.drill.slack.blockkit import check_message, check_view
from bot.drill.slack.errors import Violation
from tests.drill.slack.kit import (
    actions,
    button,
    field,
    modal,
    option,
    options,
    plain,
    rich,
    section,
)

DIVIDER = {"type": "divider"}


def numbered(count):
    return options(*map(str, range(count)))


@pytest.mark.parametrize(
    ("most", "build"),
    [
        (50, lambda n: [DIVIDER] * n),
        (3000, lambda n: [section("x" * n)]),
        (150, lambda n: [{"type": "header", "text": plain("x" * n)}]),
        (10, lambda n: [{"type": "section", "fields": [plain("x")] * n}]),
        (2000, lambda n: [{"type": "section", "fields": [plain("x" * n)]}]),
        (10, lambda n: [{"type": "context", "elements": [plain("x")] * n}]),
        (25, lambda n: [actions(*(button(str(i)) for i in range(n)))]),
        (75, lambda n: [actions(button("x" * n))]),
        (2000, lambda n: [actions(button("Go", value="x" * n))]),
        (255, lambda n: [DIVIDER | {"block_id": "x" * n}]),
        (5, lambda n: [actions({"type": "overflow", "options": numbered(n)})]),
        (468, lambda n: [rich(*[{"type": "text", "text": "xx"}] * n)]),
        (11_000, lambda n: [section("x" * 3000), rich({"type": "text", "text": "x" * (n - 3000)})]),
    ],
)
def test_a_message_may_reach_each_limit_but_not_pass_it(most, build):
    check_message(build(most))
    with pytest.raises(Violation):
        check_message(build(most + 1))


@pytest.mark.parametrize(
    ("most", "build"),
    [
        (100, lambda n: modal(*[DIVIDER] * n)),
        (24, lambda n: modal(title="x" * n)),
        (3000, lambda n: modal(private_metadata="x" * n)),
        (3000, lambda n: modal(field("Task", max_length=n))),
        (150, lambda n: modal(field("Task", placeholder=plain("x" * n)))),
        (10, lambda n: modal(field("Checks", "checkboxes", options=numbered(n)))),
        (100, lambda n: modal(field("County", "static_select", options=numbered(n)))),
        (81, lambda n: modal(*[section("x" * 3000)] * n)),
    ],
)
def test_a_modal_may_reach_each_limit_but_not_pass_it(most, build):
    check_view(build(most), "modal")
    with pytest.raises(Violation):
        check_view(build(most + 1), "modal")


@pytest.mark.parametrize(
    ("complaint", "blocks"),
    [
        ("0 characters", [section("")]),
        ("0 characters", [rich({"type": "text", "text": ""})]),
        ("needs text or fields", [{"type": "section"}]),
        ("is carousel", [{"type": "carousel"}]),
        ("unknown key emoji", [section("x", emoji=True)]),
        ("is mrkdwn", [section("x") | {"type": "header"}]),
        ("must be a string", [actions(button("Go", value=None))]),
        ("repeats the block_id", [DIVIDER | {"block_id": "a"}] * 2),
        ("repeats the action_id", [actions(button("Go"), button("Go"))]),
        ("repeats the option value", [actions({"type": "overflow", "options": options("a", "A")})]),
        ("lacks options", [actions({"type": "overflow"})]),
        ("is input", [field("Crews", "number_input", is_decimal_allowed=False)]),
    ],
)
def test_a_malformed_message_is_refused_with_the_reason(complaint, blocks):
    with pytest.raises(Violation, match=complaint):
        check_message(blocks)


def test_an_initial_option_must_be_among_the_options():
    county = field(
        "County", "static_select", options=options("Lake"), initial_option=option("Yolo")
    )
    with pytest.raises(Violation, match="not among"):
        check_view(modal(county), "modal")


def test_inputs_need_a_submit_button():
    view = modal(field("Task"))
    del view["submit"]
    with pytest.raises(Violation, match="no submit"):
        check_view(view, "modal")


def test_home_takes_no_date_and_time_picker():
    with pytest.raises(Violation):
        check_view({"type": "home", "blocks": [field("When", "datetimepicker")]}, "home")


def test_a_file_input_cannot_dispatch():
    upload = field("File", "file_input")
    check_view(modal(upload | {"dispatch_action": False}), "modal")
    with pytest.raises(Violation, match="cannot dispatch"):
        check_view(modal(upload | {"dispatch_action": True}), "modal")
