"""From a conjecture to a family and its formulas."""

import json
from functools import partial
from typing import Any, Unpack

from . import _native
from ._arguments import checked, count
from ._catalogue import Names
from ._functions import Function
from ._selection import Family, Selection
from ._shards import Sharing, Step, run


class Separating(Sharing, total=False):
    """The keywords of `separate`."""

    alphabet: int | None
    family: Family | None
    time: float | None
    budget: int | None
    max_len: int | None


@checked
def separate(expression: str | Function, **keywords: Unpack[Separating]) -> Any:
    """The families of words on which an expression, such as "z / v", grows most, the best first.

    The rows are those of `lzrr separate --json`: each has the `family`, the `formulas` in its order
    k, the orders `from` and `to` on which they hold, and the `growth` that they imply. All of it is
    computed, and not proven. The arguments from `executor` on are as for `refute`. With `shard`,
    the result is a dict for `merge`, with this part's rows under `separations`.

    Args:
        expression: It may name your own parsers and measures, or be a function of a text.
        alphabet: Try morphisms over at most this many letters; 3 by default.
        family: First try this family, as it is and with steps such as `drop-last`.
        time: Search for this many seconds, in each shard; 10 by default.
        budget: Try this many families, in all shards together, however long that takes.
        max_len: Measure each family up to this length, and the best ones further.
    """
    given: dict[str, Any] = {key: value for key, value in keywords.items() if value is not None}
    fields = {
        key: count(key, given[key]) for key in given.keys() & {"alphabet", "budget", "max_len"}
    }
    prepare = partial(_prepare, expression, given.get("family"), fields)
    return run(prepare, Selection.of({}), keywords, keywords.get("time"))


def _prepare(
    expression: str | Function,
    family: Family | None,
    numbers: dict[str, int],
    _: Selection,
    names: Names,
) -> Step:
    names.runner.is_batched = True
    fields = {"expression": names.name_of("expression", expression, "value")}
    if family is not None:
        fields["family"] = names.name_of("family", family, "family")
    request = json.dumps(fields | numbers)
    names.job.check("separate", request)
    return lambda shards: json.loads(_native.separate(names.job, request, shards))
