"""Settings without their arms."""

from typing import Any, Self

from pydantic import PrivateAttr

from survlib.study.keys.fields import Settings


class Blindable(Settings):
    """The arm column and the reference stay known, for the checks that guard the blind, and are never written out."""

    _withheld_group: str | None = PrivateAttr(None)
    _withheld_reference: str | None = PrivateAttr(None)

    @property
    def withheld_group(self) -> str | None:
        return self._withheld_group

    @property
    def withheld_reference(self) -> str | None:
        return self._withheld_reference

    def pooled(self, **further_changes: Any) -> Self:
        keys = dict(self)
        copy = self.model_copy(update={"group": None, "reference": None, **further_changes})
        copy._withheld_group, copy._withheld_reference = keys["group"], keys["reference"]
        return copy
