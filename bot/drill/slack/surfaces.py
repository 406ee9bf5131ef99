"""Messages and views, with the text, buttons and fields that a reader sees in them."""

import copy
import marshal
import secrets
from dataclasses import dataclass
from html import unescape
from typing import Any, Self

from bot.drill.slack.blockkit import check_message, elements_of, options_of
from bot.drill.slack.errors import Violation
from bot.drill.slack.fields import Field, label_of
from bot.drill.slack.files import File
from bot.drill.slack.manifest import APP_ID, BOT_ID, BOT_USER_ID, TEAM_ID
from bot.drill.slack.prose import Mrkdwn, Names, Paragraph, Span, read
from bot.drill.slack.shapes import Json

POSTED_CHARACTERS = 40_000


@dataclass(frozen=True)
class Control:
    """A button, or one option of a menu."""

    block_id: str
    element: Json
    option: Json | None = None

    @property
    def label(self) -> str:
        return label_of(self.option or self.element)


class Surface:
    """A message or a view. It changes when the app redraws it; `copy()` takes a snapshot."""

    def __init__(self, names: Names) -> None:
        self.blocks: list[Json] = []
        self._names = names

    def copy(self) -> Self:
        return copy.copy(self)

    @property
    def controls(self) -> list[Control]:
        return [
            Control(block["block_id"], element, option)
            for block in self.blocks
            if block["type"] != "input"
            for element in elements_of(block)
            for option in options_of(element) or (None,)
        ]

    @property
    def buttons(self) -> list[str]:
        return [control.label for control in self.controls if not control.option]

    @property
    def menu(self) -> list[str]:
        return [control.label for control in self.controls if control.option]

    @property
    def paragraphs(self) -> list[Paragraph]:
        sources = [source for block in self.blocks for source in texts_of(block)]
        return [paragraph for source in sources for paragraph in read(source, self._names)]

    @property
    def shown(self) -> str:
        """The visible text, apart from the labels of buttons and options."""
        return "\n".join("".join(span.text for span in each.spans) for each in self.paragraphs)

    @property
    def mentions(self) -> set[str]:
        return {span.mention for span in _spans(self.paragraphs) if span.mention}

    @property
    def links(self) -> set[str]:
        return {span.link for span in _spans(self.paragraphs) if span.link}


class Message(Surface):
    def __init__(
        self, names: Names, channel: str, ts: str, content: Json, *, ephemeral: bool = False
    ) -> None:
        super().__init__(names)
        self.channel = channel
        self.ts = ts
        self.ephemeral = ephemeral
        self.thread_ts: str | None = None
        self.metadata: Json | None = None
        self.replies: list[Message] = []
        self.files: list[File] = []
        self.reactions: list[str] = []
        self.edits = 0
        self._write(content)

    def __repr__(self) -> str:
        return f"<Message {self.shown!r} {self.buttons}>"

    def edit(self, content: Json) -> None:
        self._write(content)
        self.edits += 1

    @property
    def paragraphs(self) -> list[Paragraph]:
        return super().paragraphs if self.blocks else self._mrkdwn.read(self.text)

    @property
    def lock_screen(self) -> str:
        """The first line of `text`. A screen reader reads all of `text`, and none of the blocks."""
        return self.text.partition("\n")[0]

    @property
    def mentions(self) -> set[str]:
        notification = _spans(self._mrkdwn.read(self.text))
        return super().mentions | {span.mention for span in notification if span.mention}

    def as_json(self, *, all_metadata: bool = True) -> Json:
        metadata = self.metadata
        if metadata and not all_metadata:
            metadata = {"event_type": metadata["event_type"]}
        optional = {
            "blocks": self.blocks,
            "metadata": metadata,
            "thread_ts": self.ts if self.replies else self.thread_ts,
            "reply_count": len(self.replies),
        }
        return {
            "type": "message",
            "ts": self.ts,
            "text": self.text,
            "user": BOT_USER_ID,
            "bot_id": BOT_ID,
            "app_id": APP_ID,
            "team": TEAM_ID,
            **{key: value for key, value in optional.items() if value},
        }

    def _write(self, content: Json) -> None:
        text, blocks = content.get("text") or "", content.get("blocks") or []
        if not (text or blocks):
            raise Violation("no_text", "a message needs text or blocks")
        if content.get("attachments"):
            raise Violation("invalid_attachments", "the drill draws blocks only")
        check_message(blocks)
        if metadata := content.get("metadata"):
            _check_metadata(metadata)
            self.metadata = metadata
        self._mrkdwn = Mrkdwn(
            self._names,
            links_urls=content.get("parse") != "none",
            links_names=is_set(content.get("link_names")),
        )
        self.text = str(text)[:POSTED_CHARACTERS]
        self.blocks = _with_ids(blocks)


class Written(Message):
    """A person's message. Its text is in Slack's markup, and may be empty if it has files."""

    def __init__(
        self, names: Names, channel: str, ts: str, author: str, text: str, file_host: str
    ) -> None:
        super().__init__(names, channel, ts, {"text": " "})
        self.author, self.text, self.edited_ts = author, text, ""
        self.forwarded: Message | None = None
        self.from_outside = False
        self._file_host = file_host

    def as_json(self, *, all_metadata: bool = True) -> Json:
        lines = self.text.split("\n")
        # Cells pasted from a spreadsheet become a table, which is no part of the text.
        rows = [[_cell(cell) for cell in line.split("\t")] for line in lines if "\t" in line]
        attachments: list[Json] = [{"blocks": [{"type": "table", "rows": rows}]}] if rows else []
        if self.forwarded:
            shared = {k: v for k, v in self.forwarded.as_json().items() if k in ("text", "files")}
            attachments.append(shared | {"is_share": True, "from_url": self._file_host})
        optional = {
            "subtype": self.files and "file_share",
            "files": [
                each.as_stub() if self.from_outside else each.as_json(self._file_host)
                for each in self.files
            ],
            "attachments": attachments,
            "thread_ts": self.ts if self.replies else self.thread_ts,
            "edited": self.edited_ts and {"user": self.author, "ts": self.edited_ts},
        }
        text = "\n".join(line for line in lines if "\t" not in line)
        own = {"type": "message", "ts": self.ts, "text": text, "user": self.author}
        return own | {key: value for key, value in optional.items() if value}


def _cell(marked_up: str) -> Json:
    return {"type": "raw_text", "text": unescape(marked_up)}


class View(Surface):
    """A modal or a Home tab, from a definition that has been checked."""

    def __init__(self, names: Names, definition: Json) -> None:
        super().__init__(names)
        self.id = "V" + secrets.token_hex(5).upper()
        self._entries: dict[tuple[str, str], Any] = {}
        self.redraw(definition)

    def __repr__(self) -> str:
        return f"<View {self.title!r} {self.shown!r} {self.buttons}>"

    def redraw(self, definition: Json) -> None:
        """Replace the blocks. A field with the same ids keeps its value, even an empty one."""
        self.definition = definition
        self.blocks = _with_ids(definition["blocks"])
        self.hash = secrets.token_hex(8)
        self.errors_by_block: dict[str, str] = {}
        self._entries = {f.key: self._entries.get(f.key, f.initial) for f in self.inputs}

    @property
    def title(self) -> str:
        return str(self.definition.get("title", {}).get("text", ""))

    @property
    def inputs(self) -> list[Field]:
        return [Field(block, self._entries) for block in self.blocks if block["type"] == "input"]

    @property
    def fields(self) -> list[str]:
        return [field.label for field in self.inputs]

    @property
    def values(self) -> dict[str, Any]:
        return {field.label: field.shown for field in self.inputs}

    @property
    def errors(self) -> dict[str, str]:
        labels = {field.id: field.label for field in self.inputs}
        return {labels[block_id]: error for block_id, error in self.errors_by_block.items()}

    def as_json(self) -> Json:
        state = {field.id: {field.element["action_id"]: field.state} for field in self.inputs}
        return {
            "private_metadata": "",
            "callback_id": "",
            **self.definition,
            "id": self.id,
            "hash": self.hash,
            "blocks": self.blocks,
            "state": {"values": state},
            "team_id": TEAM_ID,
            "app_installed_team_id": TEAM_ID,
            "app_id": APP_ID,
            "bot_id": BOT_ID,
        }


def is_set(argument: object) -> bool:
    """Read a Boolean argument, which a form body carries as text."""
    return argument in (True, "1", "true")


def _spans(paragraphs: list[Paragraph]) -> list[Span]:
    return [span for paragraph in paragraphs for span in paragraph.spans]


def texts_of(block: Json) -> list[Json]:
    """The text of a block in reading order, leaving out that of its elements."""
    if block["type"] == "rich_text":
        return [block]
    if block["type"] == "context":
        return list(block["elements"])
    single = [block[key] for key in ("text", "label", "hint") if key in block]
    return [*single, *block.get("fields", [])]


def _with_ids(blocks: list[Json]) -> list[Json]:
    """A copy of the blocks, with a new random id wherever the app gave none, as in Slack."""
    blocks = list(marshal.loads(marshal.dumps(blocks)))  # Many times as fast as a deep copy.
    for block in blocks:
        if "block_id" not in block:
            block["block_id"] = secrets.token_urlsafe(6)
        for element in elements_of(block):
            if "action_id" not in element:
                element["action_id"] = secrets.token_urlsafe(6)
    return blocks


def _check_metadata(metadata: object) -> None:
    match metadata:
        case {"event_type": str(name), "event_payload": dict()} if "." not in name:
            return
    raise Violation("invalid_metadata_format", "needs an event_type with no dot, and event_payload")
