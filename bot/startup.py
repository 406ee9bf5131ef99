"""Starting a process quickly."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def loading() -> Iterator[None]:
    """What is loaded inside stays for good, so the garbage collector need never walk it."""
    gc.disable()
    yield
    gc.freeze()
    gc.enable()
