"""What every section of the settings is built from."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    StringConstraints,
    model_validator,
)

Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


def setting(default: Any, description: str, **limits: Any) -> Any:
    return Field(default, description=description, **limits)


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", coerce_numbers_to_str=True, allow_inf_nan=False, serialize_by_alias=True
    )

    @model_validator(mode="before")
    @classmethod
    def _empty_means_default(cls, data: Any) -> Any:
        """A heading whose lines are all commented out is not a mistake."""
        if not isinstance(data, dict):
            return data
        return {k: v for k, v in data.items() if v is not None or k not in cls.model_fields}

    if not TYPE_CHECKING:  # or mypy would take any attribute for a real one

        def __getattr__(self, name: str) -> Any:
            """Only a job's partial settings lack a field. `getattr` must not hide that."""
            if name in type(self).model_fields:
                raise LookupError(f"this stage does not declare `{name}` in pipeline/stages.py")
            return super().__getattr__(name)


def ascending(pair: tuple[int, int]) -> tuple[int, int]:
    first, second = pair
    if first >= second:
        raise ValueError("the first number must be below the second")
    return pair


Range = Annotated[tuple[int, int], AfterValidator(ascending)]
