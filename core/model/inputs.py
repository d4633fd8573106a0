"""One of the things that a product is made of."""

from dataclasses import dataclass

from core.errors import InputError, quoted
from core.model.checks import LONGEST_NAME, check_amount, check_size, check_words, keep
from core.values import MAX_SIZE, Size


@dataclass(frozen=True)
class Input:
    """An ingredient or part that makes up `share` of the product. Each batch may be bad."""

    name: str
    batch_size: Size
    probability: float
    share: float = 1.0

    def __post_init__(self) -> None:
        keep(
            self,
            name=check_words(self.name, "Input name", LONGEST_NAME),
            batch_size=check_size(self.batch_size, "Batch size"),
            probability=check_amount(self.probability, "Probability", 1),
            share=check_amount(self.share, "Share", 1),
        )
        if not self.name:
            raise InputError("An input has no name: give it one, such as yeast.")
        if self.batch_size > self.share * MAX_SIZE:
            raise InputError(
                f"The share of {quoted(self.name)} in the product is too small: "
                "write one such as 2%."
            )

    @property
    def serves(self) -> Size:
        """How much finished product one batch goes into."""
        return self.batch_size if self.share == 1 else float(f"{self.batch_size / self.share:.12g}")
