"""Python writes lead_time where the server writes leadTime."""

import re
from collections.abc import Mapping
from typing import Any


def snake_case(name: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", name)


def camel_case(name: str) -> str:
    return re.sub("_([a-z])", lambda start: start[1].upper(), name)


def camel_keys(value: Any) -> Any:
    """A copy as plain JSON data. NumPy's numbers and arrays become Python's."""
    if isinstance(value, Mapping):
        return {camel_case(str(key)): camel_keys(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [camel_keys(inner) for inner in value]
    return value.tolist() if hasattr(value, "tolist") else value


def snake_keys(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {snake_case(key): snake_keys(inner) if isinstance(inner, dict) else inner for key, inner in fields.items()}


def in_python_words(message: str) -> str:
    """Respells the option names in a server's message, and nothing else, as it may hold a path."""
    options = r'`[\w.]+`|^Unknown field "[\w.]+".*'
    message = message.replace("`policies`", "`against`")
    return re.sub(
        options, lambda found: re.sub(r"\b[a-z]+[A-Z]\w*", lambda name: snake_case(name[0]), found[0]), message
    )
