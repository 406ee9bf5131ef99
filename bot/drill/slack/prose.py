"""Plain text, mrkdwn and rich text, read as Slack reads them. Tests and the page share this."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby

from bot.drill.slack.shapes import Json

Names = Callable[[str], str]
"""Gives the name of the person or channel with an ID."""

EMPHASIS = {"*": "bold", "_": "italic", "~": "strike", "`": "code"}
BROADCASTS = ("here", "channel", "everyone")
QUOTE = re.compile(r"^(?:>|&gt;) ?")
TOKEN = re.compile(
    r"<(?P<target>[@#!][^<>|]+|[a-z]+:[^<>|\s]+)(?:\|(?P<label>[^<>]*))?>"
    r"|(?<![^\W_])(?P<mark>[*_~`])(?=\S)(?P<inner>(?><[^<>\n]*>|.)+?)(?P=mark)(?![^\W_])"
    r"|(?<!\w)@(?P<broadcast>here|channel|everyone)\b"
    r"|(?P<url>\b(?:https?://|www\.)[^\s<>]*[^\s<>.,;:!?)])"
)


@dataclass(frozen=True)
class Span:
    text: str
    styles: tuple[str, ...] = ()
    mention: str | None = None
    link: str | None = None
    since: int | None = None
    """The time that Slack would show as so long ago."""


@dataclass(frozen=True)
class Paragraph:
    kind: str  # section, quote or preformatted
    spans: list[Span]


def read(source: Json, names: Names) -> list[Paragraph]:
    """Read a text object or a rich_text block."""
    if source["type"] == "rich_text":
        return [
            Paragraph("section", list(map(_run, part["elements"]))) for part in source["elements"]
        ]
    if source["type"] == "mrkdwn":
        automatic = not source.get("verbatim")
        return Mrkdwn(names, links_urls=automatic, links_names=automatic).read(source["text"])
    return [Paragraph("section", [Span(source["text"])])]


@dataclass(frozen=True)
class Mrkdwn:
    names: Names
    links_urls: bool
    links_names: bool

    def read(self, text: str) -> list[Paragraph]:
        paragraphs = []
        for index, piece in enumerate(re.split(r"\n?```\n?(.+?)\n?```\n?", text, flags=re.DOTALL)):
            if index % 2:
                paragraphs.append(Paragraph("preformatted", list(self._spans(piece, ("code",)))))
                continue
            for quoted, lines in groupby(piece.splitlines(), lambda line: bool(QUOTE.match(line))):
                spans = self._spans("\n".join(QUOTE.sub("", line) for line in lines), ())
                paragraphs.append(Paragraph("quote" if quoted else "section", list(spans)))
        return paragraphs

    def _spans(self, text: str, styles: tuple[str, ...]) -> Iterator[Span]:
        position = 0
        for token in TOKEN.finditer(text):
            yield Span(_unescape(text[position : token.start()]), styles)
            yield from self._token(token, styles)
            position = token.end()
        yield Span(_unescape(text[position:]), styles)

    def _token(self, token: re.Match[str], styles: tuple[str, ...]) -> Iterator[Span]:
        literal = _unescape(token[0])
        if token["target"]:
            yield self._reference(token["target"], _unescape(token["label"] or ""), styles)
        elif token["mark"] and "code" in styles:
            mark = Span(token["mark"], styles)
            yield from (mark, *self._spans(token["inner"], styles), mark)
        elif token["mark"]:
            yield from self._spans(token["inner"], (*styles, EMPHASIS[token["mark"]]))
        elif token["broadcast"] and self.links_names:
            yield Span(literal, styles, mention=token["broadcast"])
        else:
            yield Span(literal, styles, link=literal if token["url"] and self.links_urls else None)

    def _reference(self, target: str, label: str, styles: tuple[str, ...]) -> Span:
        sigil, name = target[0], target[1:]
        if sigil == "@":
            return Span(f"@{self.names(name)}", styles, mention=name)
        if sigil == "#":
            return Span(f"#{self.names(name)}", (*styles, "channel"))
        if sigil != "!":
            return Span(label or _unescape(target), styles, link=_unescape(target))
        if name in BROADCASTS or name.startswith("subteam^"):
            group = name.removeprefix("subteam^")
            return Span(f"@{group}", styles, mention=group)
        ago = re.fullmatch(r"date\^([0-9]+)\^\{ago\}", name)
        return Span(label, styles, since=int(ago[1]) if ago else None)  # <!date^…|fallback>


def _unescape(text: str) -> str:
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def _run(run: Json) -> Span:
    return Span(run["text"], tuple(style for style, on in run.get("style", {}).items() if on))
