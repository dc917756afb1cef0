"""What every part of a CRF is drawn from."""

from dataclasses import dataclass, field

from odmtools.odm.definitions import Definitions, Translations, preferred
from odmtools.output.crf.annotators import Annotator
from odmtools.study.model import Study


@dataclass(slots=True)
class Context:
    definitions: Definitions
    # The study whose checks are shown.
    study: Study | None = None
    annotator: Annotator = field(default_factory=Annotator)
    language: str = ""
    # Keeps the links of one version apart from another's.
    prefix: str = ""
    # The code lists that are too long for a form, and go to the appendix, with their anchors.
    long_lists: dict[str, str] = field(default_factory=dict)

    def text(self, texts: Translations) -> str:
        """The text in the chosen language, or else in the usual one. `de` finds `de-AT`, and `de-AT` finds `de`."""
        if not self.language:
            return preferred(texts)
        wanted = self.language.lower()
        by_tag = {tag.lower(): text for tag, text in texts.items()}
        related = (text for tag, text in by_tag.items() if primary(tag) == primary(wanted))
        return by_tag.get(wanted) or next(related, "") or preferred(texts)


def primary(language: str) -> str:
    return language.lower().partition("-")[0]
