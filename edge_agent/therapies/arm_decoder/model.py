"""A fitted decoder as plain data."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from edge_agent.therapies.arm_decoder.envelopes import Method
from edge_agent.therapies.calibration import Calibration
from rehab_protocol.base import Model, Name
from rehab_protocol.therapies.arm_decoder import JOINTS

LAGS = 3  # k = 0, 1, 2 in the paper's equation 3
MEMORY_S = (0.0, 0.05, 0.1, 0.2, 0.4)  # time constants of the default's chain of averages

Number = Annotated[float, Field(ge=-1e35, le=1e35)]  # products of a few cannot overflow
Positive = Annotated[float, Field(ge=1e-35, le=1e35)]
Vector = tuple[Number, ...]
Matrix = tuple[Vector, ...]


def _check(model: Model, **shapes: tuple[int, ...]) -> None:
    for name, (rows, *columns) in shapes.items():
        value: Any = getattr(model, name)
        if (
            not rows
            or len(value) != rows
            or (columns and {len(row) for row in value} != {*columns})
        ):
            raise ValueError(f"{name} must hold {' by '.join(map(str, shapes[name]))} numbers")


class KernelWeights(Model):
    """Kernel regression on remembered inputs. Each joint weighs the features in its own way."""

    kind: Literal["default"] = "default"
    centres: Matrix
    relevance: tuple[tuple[Positive, ...], ...]
    weights: Matrix

    def check(self, inputs: int, joints: int) -> None:
        features, centres = inputs * len(MEMORY_S), len(self.centres)
        _check(
            self,
            centres=(centres, features),
            relevance=(joints, features),
            weights=(joints, centres),
        )


class NarxWeights(Model):
    """Equations 3 and 4 of the paper. A row of `a` or `b` runs through lag 0, then 1, then 2."""

    kind: Literal["narx"] = "narx"
    a: Matrix
    b: Matrix
    b1: Vector
    c: Matrix
    b2: Vector

    def check(self, inputs: int, joints: int) -> None:
        hidden = len(self.b1)
        _check(
            self,
            a=(hidden, LAGS * inputs),
            b=(hidden, LAGS * joints),
            c=(joints, hidden),
            b2=(joints,),
        )


class Scaling(Model):
    """From envelopes to inputs of mean 0 and variance 1."""

    floor: Vector
    usual: tuple[Positive, ...]
    mean: Vector
    spread: tuple[Positive, ...]
    correlation: Matrix
    """Between the inputs, to stand in for those of a channel that fails."""


class Output(Model):
    """One decoded angle, in the unit and sign that it was recorded in."""

    name: Name
    mean: Number
    spread: Positive
    low: Number
    high: Number


class ArmModel(Model):
    version: Literal[1]
    ahead_rows: int = Field(ge=1, le=6)
    """The prediction interval: the paper's m."""
    scaling: Scaling
    outputs: tuple[Output, ...] = Field(min_length=1)
    network: KernelWeights | NarxWeights = Field(discriminator="kind")

    @property
    def method(self) -> Method:
        return self.network.kind

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        inputs = len(self.scaling.floor)
        each = dict.fromkeys(("usual", "mean", "spread"), (inputs,))
        _check(self.scaling, correlation=(inputs, inputs), **each)
        self.network.check(inputs, len(self.outputs))
        if any(output.low >= output.high for output in self.outputs):
            raise ValueError("each output's low must be below its high")
        if len({output.name for output in self.outputs}) < len(self.outputs):
            raise ValueError("each output needs a name of its own")
        return self


class ArmCalibration(Calibration):
    model: ArmModel
    on_device: bool
    """The outputs are the device's own joints, in degrees, rather than columns of a file."""
    vaf: Vector
    """Of each output: free-running, on parts of the recording that the scored model never saw."""
    vaf_without: Vector
    """The same for the worst output, with each channel failed in turn."""
    poses: Matrix
    """Some that the recording passed through, and that the decoder can therefore reach."""

    @model_validator(mode="after")
    def _fits_the_model(self) -> Self:
        joints, channels = len(self.model.outputs), len(self.channels)
        _check(self, vaf=(joints,), vaf_without=(channels,), poses=(len(self.poses), joints))
        _check(self.model.scaling, floor=(channels * (1 if self.model.method == "narx" else 2),))
        return self

    def worst(self) -> tuple[float, str]:
        """The lowest score, and its output's name."""
        return min(zip(self.vaf, (output.name for output in self.model.outputs), strict=True))

    def expected_vaf(self, working: tuple[int, ...]) -> float:
        """Takes the losses from several failed channels to add up."""
        whole = min(self.vaf)
        pairs = zip(self.channels, self.vaf_without, strict=True)
        return whole - sum(max(whole - vaf, 0.0) for c, vaf in pairs if c not in working)

    def figures(self) -> dict[str, float]:
        pairs = zip(self.model.outputs, self.vaf, strict=True)
        joints = {f"{output.name}_vaf": vaf for output, vaf in pairs if output.name in JOINTS}
        return {"vaf": min(self.vaf)} | joints
