"""The section of a card that points to a file elsewhere, and says how to read it."""

from typing import Annotated

from pydantic import Field

from boilbench.datasets.sections import Section, Sha256, Text


class RemoteFile(Section):
    url: Annotated[str, Field(pattern=r'^(https?://|doi:)[^\s<>"]+$')] = Field(
        description="An address, or `doi:DOI/FILE` on Zenodo, figshare or Dataverse"
    )
    sha256: Sha256


class Remote(RemoteFile):
    """A CSV file that stays with its owners."""

    columns: dict[str, Text] = Field(description="Its header: our `name [unit]`")
    keep: dict[str, str] = Field(default={}, description="Its header: the value of rows to keep")
    n: int = Field(gt=0, description="The number of scored points")
