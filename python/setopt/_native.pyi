from typing import Any

# The same functions for each scalar. Only the package calls them.
floats: Any
fractions: Any


def places_named(names: list[str], pattern: str, kind: str) -> list[int]: ...
def distinct(names: list[str]) -> list[str]: ...
def names_like(names: list[str], pattern: str) -> list[int]: ...
