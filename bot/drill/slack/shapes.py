"""A few combinators that describe the shape of a JSON value."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

Json = dict[str, Any]
Shape = Callable[[Any, str], None]
"""Given a value and its JSON pointer, raises Misshapen unless the value fits."""


class Misshapen(Exception):
    """The message says where a value departs from its shape, and how."""


def require(holds: object, path: str, complaint: str) -> None:
    if not holds:
        raise Misshapen(f"{path} {complaint}")


def flag(value: Any, path: str) -> None:
    require(isinstance(value, bool), path, "must be true or false")


def integer(least: int = 0, most: int = 10**10) -> Shape:
    def check(value: Any, path: str) -> None:
        fits = type(value) is int and least <= value <= most
        require(fits, path, f"must be an integer from {least} to {most}")

    return check


def string(most: int, least: int = 1) -> Shape:
    def check(value: Any, path: str) -> None:
        if not isinstance(value, str):
            raise Misshapen(f"{path} must be a string")
        if not least <= len(value) <= most:
            raise Misshapen(f"{path} has {len(value)} characters, not {least} to {most}")

    return check


def one_of(*choices: str) -> Shape:
    return lambda value, path: require(value in choices, path, f"must be one of {choices}")


def many(item: Shape, most: int, least: int = 1) -> Shape:
    def check(value: Any, path: str) -> None:
        require(isinstance(value, list), path, "must be a list")
        if not least <= len(value) <= most:
            raise Misshapen(f"{path} has {len(value)} items, not {least} to {most}")
        for index, each in enumerate(value):
            item(each, f"{path}/{index}")

    return check


def record(required: Mapping[str, Shape], /, **optional: Shape) -> Shape:
    """An object with these keys and no others."""
    known = {**required, **optional}

    def check(value: Any, path: str) -> None:
        require(isinstance(value, dict), path, "must be an object")
        for key in required:
            if key not in value:
                raise Misshapen(f"{path} lacks {key}")
        for key, each in value.items():
            if key not in known:
                raise Misshapen(f"{path} has the unknown key {key}")
            known[key](each, f"{path}/{key}")

    return check


def by_type(**kinds: Shape) -> Shape:
    """An object whose "type" says which shape the rest of it has."""

    def check(value: Any, path: str) -> None:
        require(isinstance(value, dict), path, "must be an object")
        rest = dict(value)
        kind = str(rest.pop("type", None))
        if kind not in kinds:
            raise Misshapen(f"{path} is {kind}; here the drill takes {', '.join(kinds)}")
        kinds[kind](rest, path)

    return check


def objects_in(value: object) -> Iterator[Json]:
    """Every object within a JSON value, in reading order."""
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list):
        for each in value:
            if isinstance(each, dict | list):
                yield from objects_in(each)
