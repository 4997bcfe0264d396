"""What every section of a card is built from."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

Text = Annotated[str, Field(min_length=1)]
Url = Annotated[str, Field(pattern=r'^https?://[^\s<>"]+$')]
Sha256 = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]
Conditions = dict[str, str]


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False
    )
