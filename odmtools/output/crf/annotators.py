"""Where a CRF's annotations come from: nowhere, the file's aliases, or a study's mappings."""

from collections.abc import Mapping

from odmtools.odm.definitions import Definitions, FormDef, GroupDef, ItemDef
from odmtools.study.annotations import Annotation, annotations_of, declared_domain, parse_aliases
from odmtools.study.domains import DOMAIN_LABELS


class Annotator:
    """Annotates nothing, which gives a blank CRF."""

    domain_labels: Mapping[str, str] = DOMAIN_LABELS

    def domain_of(self, form: FormDef) -> str:
        """The domain that comes first on a form, where the form says so."""
        return ""

    def of_form(self, form: FormDef) -> list[Annotation]:
        return []

    def of_group(self, group: GroupDef) -> list[Annotation]:
        return []

    def of_item(self, item: ItemDef, group: GroupDef) -> list[Annotation]:
        return []


class AliasAnnotator(Annotator):
    def __init__(self, definitions: Definitions) -> None:
        self._code_lists = definitions.code_lists

    def domain_of(self, form: FormDef) -> str:
        return declared_domain(form)

    def of_form(self, form: FormDef) -> list[Annotation]:
        return parse_aliases(form.aliases)

    def of_group(self, group: GroupDef) -> list[Annotation]:
        return parse_aliases(group.aliases)

    def of_item(self, item: ItemDef, group: GroupDef) -> list[Annotation]:
        found = annotations_of(item, group)
        if code_list := self._code_lists.get(item.code_list):
            named = {annotation.variable for annotation in found}
            found += [each for each in parse_aliases(code_list.aliases) if each.domain and each.variable not in named]
            # A code's bare alias is its CDISC term, not a variable.
            found += [each for code in code_list.codes for each in parse_aliases(code.aliases) if each.value]
        return found
