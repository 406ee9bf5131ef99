"""Texts and e-mail, through Apprise."""

import re
from collections.abc import Iterable, Iterator
from typing import Any
from urllib.parse import quote


class Pager:
    def __init__(self, urls: Iterable[str]) -> None:
        self._urls = list(urls)

    def problems(self) -> Iterator[str]:
        for place, url in enumerate(self._urls, 1):
            if not _service(url, "phone:9165550100") and not _service(url, "email:a@example.org"):
                yield f"Apprise cannot use URL {place} of MISSIONBOT_PAGER_URLS. Check its form."

    def send(self, address: str, text: str) -> bool:
        """`address` is `phone:…` or `email:…`. True if any service for that medium took it."""
        services = filter(None, (_service(url, address) for url in self._urls))
        taken = [_notify(service, text) for service in services]
        return any(taken)


def _notify(service: Any, text: str) -> bool:
    """A service's own `notify` would let its exceptions out. Unless told, e-mail goes as HTML."""
    from apprise import Apprise, NotifyFormat

    return bool(Apprise(service).notify(text, title="missionbot", body_format=NotifyFormat.TEXT))


def _service(url: str, address: str) -> Any:
    """None if the URL is for the other medium, or makes no sense to Apprise."""
    import apprise  # Slow to load, and most installations page nobody.
    from apprise.utils.parse import is_email

    medium, _, value = address.partition(":")
    if medium == "phone":
        if value.startswith("+"):  # It brings its own country code.
            url = url.replace("1{phone}", "{phone}")
        value = re.sub("[^0-9]", "", value.partition("x")[0])
    elif (read := is_email(value)) and read["full_email"] != value:  # type: ignore[no-untyped-call]
        return None  # Apprise would send o'neil@example.org's page to neil@example.org.
    if (slot := f"{{{medium}}}") not in url:
        return None
    # Unencoded, a value could add parameters to the URL and so choose another server.
    return apprise.Apprise.instantiate(url.replace(slot, quote(value, safe="")))
