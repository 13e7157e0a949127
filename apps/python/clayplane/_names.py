"""`lambda` is a keyword of Python, so `lambda_` stands for it wherever a name is taken."""

import re
from typing import TypeVar

_Item = TypeVar("_Item")


def plain_name(name: str) -> str:
    """Also within a longer name, such as "material.lambda_"."""
    return re.sub(r"\blambda_\b", "lambda", name)


class ByName(dict[str, _Item]):
    """A dict in which `["lambda_"]` finds `lambda`."""

    def __missing__(self, name: str) -> _Item:
        if isinstance(name, str) and plain_name(name) in self:
            return self[plain_name(name)]
        raise KeyError(name)
