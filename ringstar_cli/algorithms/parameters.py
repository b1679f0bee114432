"""Parameters that several algorithms share. Their values come from the configs."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from ringstar_cli.kernels.mutation import Rates


def _number(value: Any) -> Any:
    """Refuse yes and no, and read `10%` as 0.1."""
    if isinstance(value, bool):
        raise ValueError("should be a number")
    if isinstance(value, str) and value.strip().endswith("%"):
        return float(value.strip()[:-1]) / 100
    return value


Number = BeforeValidator(_number)
Probability = Annotated[float, Number, Field(ge=0, le=1)]
PopulationSize = Annotated[int, Number, Field(ge=2, le=2000)]
OffspringCount = Annotated[int, Number, Field(ge=1, le=2000)]
Kappa = Annotated[float, Number, Field(ge=0.002, le=1000)]


class Parameters(BaseModel):
    """Frozen, and refusing unknown names."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class MutationParameters(Parameters):
    """The relative rates of the three moves."""

    remove_rate: Probability
    insert_rate: Probability
    two_opt_rate: Probability

    @model_validator(mode="after")
    def _some_move(self) -> Self:
        if self.remove_rate + self.insert_rate + self.two_opt_rate == 0:
            raise ValueError("remove_rate, insert_rate and two_opt_rate cannot all be 0")
        return self

    def rates(self) -> Rates:
        """The rates as kernels take them."""
        return Rates(remove=self.remove_rate, insert=self.insert_rate, two_opt=self.two_opt_rate)


class EvolutionParameters(MutationParameters):
    """What every evolutionary algorithm takes."""

    population: PopulationSize
    crossover_rate: Probability
    mutation_rate: Probability

    def rates(self) -> Rates:
        """The rates as kernels take them."""
        rates = super().rates()
        rates.crossover, rates.mutation = self.crossover_rate, self.mutation_rate
        return rates
