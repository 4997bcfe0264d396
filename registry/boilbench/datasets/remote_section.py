"""The section of a card that points to a file elsewhere, and says how to read it."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from boilbench.datasets.sections import Section, Sha256, Text


class RemoteFile(Section):
    url: Annotated[str, Field(pattern=r'^(https?://|doi:)[^\s<>"]+$')] = Field(
        description="An address, or `doi:DOI/FILE` on Zenodo, figshare or Dataverse"
    )
    sha256: Sha256


class Workbook(Section):
    """Where the points stand in a spreadsheet. Rows count from 1, as it shows them."""

    sheet: Text | None = Field(default=None, description="Its name; the first sheet by default")
    header_row: int | None = Field(
        default=None, ge=1, description="Without one, columns go by their letters: A, B, ..."
    )
    first_row: int | None = Field(
        default=None, ge=1, description="Of the points; the one after the header by default"
    )
    fill_down: list[Text] = Field(
        default=[], description="Columns in which a blank cell repeats the one above"
    )
    only_numbers: list[Text] = Field(
        default=[], description="A row is kept only if it has a number in each of these columns"
    )

    @model_validator(mode="after")
    def _starts_below_its_header(self) -> Self:
        if self.first_row and self.header_row and self.first_row <= self.header_row:
            raise ValueError("`first_row` must lie below `header_row`")
        return self


class Matlab(Section):
    """Columns are a struct's fields: `field`, `field(:,2)` of a matrix, or `(name)`, its own."""

    structs: Text = Field(description="Such as `data`, or `data.case*` for several in a row")


class Remote(RemoteFile):
    """A file that stays with its owners: CSV, unless `workbook` or `matlab` is given."""

    workbook: Workbook | None = None
    matlab: Matlab | None = None
    columns: dict[str, Text] = Field(description="Its header: our `name [unit]`")
    keep: dict[str, str] = Field(default={}, description="Its header: the value of rows to keep")
    n: int = Field(gt=0, description="The number of scored points")

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if self.workbook and self.matlab:
            raise ValueError("give `workbook` or `matlab`, not both")
        return self
