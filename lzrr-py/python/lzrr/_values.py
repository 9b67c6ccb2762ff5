"""Reports whose keys are attributes too."""

from typing import Any


class Report(dict[str, Any]):
    """The keys of a command's JSON, which are attributes too."""

    def __getattr__(self, key: str) -> Any:
        try:
            return self[key]
        except KeyError:
            raise AttributeError(f"there is no {key!r}; choose from {', '.join(self)}") from None
