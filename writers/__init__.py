"""One writer a proof format, behind the interface in base.py."""

#: The values of `--to`. Each is a module here, whose `open_writer` returns a `Writer`.
FORMATS = ("drat", "lrat", "pb")


def format_names() -> list[str]:
    return list(FORMATS)
