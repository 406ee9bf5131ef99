"""Reading what is typed into a search, and putting what is searched into the same plain form."""

import html
import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache

# Apostrophes and accents go without leaving a gap, as do characters that show as nothing.
_SILENT = re.compile("['`\u00b4\u2018\u2019\u02bc\u0300-\u036f\u00ad\u200b-\u200d\u2060]")
_THOUSANDS = re.compile(r"(?<![0-9,])[0-9]{1,3}(?:,[0-9]{3})+(?![0-9])")
_WORD = re.compile(r"[0-9]+|(?:[^\W0-9_]|[\u0900-\u0dff])+|%")
# The same for ASCII in lower case, and quicker.
_ASCII_WORD = re.compile("[0-9]+|[a-z]+|%")
_DOUBLE = '"“”„«»'
_TERM = re.compile(
    rf"[{_DOUBLE}](?P<double>[^{_DOUBLE}]*)[{_DOUBLE}]?"
    rf"|(?<![^\s*_~])['\u2018](?P<single>[^{_DOUBLE}]{{1,200}}?)['\u2019](?!\w)"
    rf"|(?:[^\s,;:={_DOUBLE}]|(?<=[0-9])[,:](?=[0-9]))+[:=]?"
)
# A link in angle brackets, with or without the words that stand for it.
_LINK = re.compile(r"<(?:https?://|mailto:|tel:)(?:[^<>|]*\|)?([^<>]*)>")
# Only with its semicolon, or "cots&notes" would hold the sign for "not".
_ENTITY = re.compile(r"&#?\w{2,7};")


def words_of(text: str) -> list[str]:
    """Without case, accents or punctuation. "E-8182" and "e8182" are both `e` and `8182`."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", _SILENT.sub("", text))
    text = _SILENT.sub("", text).casefold().replace("&", " and ")
    if "," in text:
        text = _THOUSANDS.sub(lambda number: number[0].replace(",", ""), text)
    return (_ASCII_WORD if text.isascii() else _WORD).findall(text)


def plain(text: str) -> str:
    return " ".join(words_of(text))


@lru_cache(1024)
def singular(word: str) -> str:
    """What a word shares with its singular, which for "batteries" is `batter`."""
    return re.sub(r"(?<=...)(ies|(?:(?<=[sx])|(?<=[cs]h))es|(?<!s)s)$", "", word)


@dataclass(frozen=True)
class Term:
    """A word, or a phrase that was typed between quotation marks."""

    typed: str
    quoted: bool = False

    @cached_property
    def plain(self) -> str:
        return plain(self.typed)

    @property
    def is_label(self) -> bool:
        """As in "county: Butte"."""
        return not self.quoted and self.typed.endswith((":", "="))

    @property
    def pieces(self) -> list[str]:
        """What a plain text must hold, given a space at each end. A number is held only whole."""
        words = words_of(self.typed)
        if not (words and (self.quoted or any(map(str.isdigit, words)))):
            return [singular(word) for word in words]
        start = " " if self.quoted or words[0].isdigit() or len(words[0]) == 1 else ""
        return [start + " ".join(words) + (" " if words[-1].isdigit() else "")]

    def __str__(self) -> str:
        return f'"{self.typed}"' if self.quoted else self.typed


def terms_of(typed: str) -> list[Term]:
    unlinked = _LINK.sub(r"\1", typed)
    found = _TERM.finditer(_ENTITY.sub(lambda entity: html.unescape(entity[0]), unlinked))
    phrases = ((each[0], each["double"] or each["single"]) for each in found)
    return [Term(phrase, quoted=True) if phrase else Term(word) for word, phrase in phrases]
