"""The values of some variables, and how they are stored."""

from ._stored import Fields

# A value is a tuple of digits where its track is not known to spell integers.
Assignment = dict[str, int | tuple[int, ...]]


def stored_assignment(values: Assignment | None) -> Fields | None:
    """Integers become hexadecimal text, since Python refuses to read a long decimal one."""
    if values is None:
        return None
    return {name: hex(value) if isinstance(value, int) else value for name, value in values.items()}


def restored_assignment(fields: Fields | None) -> Assignment | None:
    if fields is None:
        return None
    return {
        name: int(value, 16) if isinstance(value, str) else tuple(value)
        for name, value in dict(fields).items()
    }
