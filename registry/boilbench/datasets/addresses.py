"""Telling a file on the network from one on this computer."""


def is_address(source: str) -> bool:
    return source.startswith(("http://", "https://", "doi:"))
