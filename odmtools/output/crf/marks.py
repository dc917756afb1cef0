"""Annotations as the boxes of CDISC's Metadata Submission Guidelines, coloured by the order of a form's domains."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from odmtools.study.annotations import Annotation

# The stylesheet has this many.
_COLOURS = 8


@dataclass(frozen=True, slots=True)
class Mark:
    text: str
    # From 1. Zero is for a mark of no domain.
    colour: int
    # The guidelines draw a dashed border round what is not collected on the form.
    dashed: bool = False
    is_note: bool = False


class Marker:
    """Makes the marks of one form."""

    def __init__(self, labels: Mapping[str, str], domain: str) -> None:
        self._labels = labels
        self._colours: dict[str, int] = {}
        self._colour(domain)
        self._constants: set[Annotation] = set()

    @property
    def domains(self) -> list[Mark]:
        """The heading for each domain that has been met."""
        return [
            Mark(f"{domain} ({self._labels[domain]})" if domain in self._labels else domain, colour)
            for domain, colour in self._colours.items()
        ]

    def marks(self, annotations: Iterable[Annotation], *, derived: bool = False) -> list[Mark]:
        return [
            Mark(
                annotation.text,
                self._colour(annotation.domain),
                dashed=_is_dashed(annotation, derived),
                is_note=bool(annotation.note),
            )
            for annotation in _joined(annotations)
        ]

    def first_marks(self, annotations: Iterable[Annotation]) -> list[Mark]:
        """For what holds of a whole form or group, and need not be said again further down."""
        fresh = [annotation for annotation in annotations if annotation not in self._constants]
        self._constants.update(fresh)
        return self.marks(fresh)

    def _colour(self, domain: str) -> int:
        return self._colours.setdefault(domain, len(self._colours) % _COLOURS + 1) if domain else 0


def _is_dashed(annotation: Annotation, derived: bool) -> bool:
    if annotation.not_submitted:
        return False
    return derived or not annotation.collected or bool(annotation.value or annotation.note)


def _joined(annotations: Iterable[Annotation]) -> list[Annotation]:
    """Variables that differ in nothing else share a box: `VSORRES / VSORRESU when VSTESTCD = TEMP`."""
    variables: dict[Annotation, list[str]] = {}
    for annotation in dict.fromkeys(annotations):
        shared = annotation if annotation.value else replace(annotation, variable="")
        variables.setdefault(shared, []).append(annotation.variable)
    return [replace(shared, variable=" / ".join(names)) for shared, names in variables.items()]
