"""Define-XML 2.1 for a package, built with odmlib from its mappings and its data, and a page that shows it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import odmlib.define_2_1.model as define

from odmtools.core.text import NOT_IN_XML
from odmtools.core.version import __version__
from odmtools.output import oids
from odmtools.output.define_codelists import TERMINOLOGY_OID, code_list, english
from odmtools.output.define_values import has_one_list, numeric_results, value_levels
from odmtools.output.measures import Measures
from odmtools.output.pages import write_page
from odmtools.sdtm.package import Dataset, ValueLevel, Variable
from odmtools.sdtm.terminology import Terminology

_GUIDE_OID = "STD.SDTMIG"
_NO_DATA_OID = "COM.NODATA"
_NAMESPACES = {
    "xmlns": "http://www.cdisc.org/ns/odm/v1.3",
    "xmlns:def": "http://www.cdisc.org/ns/def/v2.1",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
}
# The order in which Define-XML lists datasets.
_CLASSES = ("TRIAL DESIGN", "SPECIAL PURPOSE", "INTERVENTIONS", "EVENTS", "FINDINGS", "FINDINGS ABOUT", "RELATIONSHIP")


class Define:
    """The document for some datasets. It points to the files with the given extension."""

    def __init__(self, study_id: str, datasets: Sequence[Measures], terminology: Terminology, extension: str) -> None:
        self._study_id = study_id
        self._terminology = terminology
        self._extension = extension
        self._records = {each.dataset.name: each.dataset.records for each in datasets}
        self._numeric = {each.dataset.name: numeric_results(each) for each in datasets}
        self._version = define.MetaDataVersion(
            OID=oids.version(study_id),
            Name=f"SDTM datasets of {study_id}",
            DefineVersion="2.1.0",
            Standards=_standards(terminology),
        )
        for measures in sorted(datasets, key=_position):
            self._add(measures)

    def _add(self, measures: Measures) -> None:
        dataset = measures.dataset
        group = _group(dataset, f"{dataset.name.lower()}.{self._extension}")
        for number, variable in enumerate(dataset.variables, 1):
            levels = value_levels(measures, variable)
            item, reference = self._variable(measures, variable, number, has_one_list(variable, levels))
            reference.Role = variable.role or None
            if variable.name in dataset.keys:
                reference.KeySequence = dataset.keys.index(variable.name) + 1
            if not measures.of(variable).has_values:
                reference.HasNoData, item.CommentOID = "Yes", self._no_data()
            if levels:
                item.ValueListRef = define.ValueListRef(ValueListOID=self._value_list(measures, levels))
            group.ItemRef.append(reference)
        self._version.ItemGroupDef.append(group)

    def write(self, xml: Path, page: Path, stamp: datetime) -> None:
        names = define.GlobalVariables(
            StudyName=define.StudyName(_content=self._study_id),
            StudyDescription=define.StudyDescription(_content=f"Study {self._study_id}"),
            ProtocolName=define.ProtocolName(_content=self._study_id),
        )
        document = define.ODM(
            FileType="Snapshot",
            FileOID=oids.file(self._study_id, "DEFINE"),
            CreationDateTime=stamp.isoformat(),
            ODMVersion="1.3.2",
            SourceSystem="odmtools",
            SourceSystemVersion=__version__,
            # A submission needs an annotated CRF with page references too.
            Context="Other",
            Study=define.Study(OID=self._study_id, GlobalVariables=names, MetaDataVersion=self._version),
        )
        xml.write_bytes(_serialize(document))
        _write_page(page, _plain(document.to_dict()), self._records)

    def _variable(
        self, measures: Measures, variable: Variable, number: int, coded: bool, test: str | None = None
    ) -> tuple[Any, Any]:
        """Adds the ItemDef with its method and code list, and gives it with its ItemRef."""
        oid = oids.variable(measures.dataset.name, variable.name) + (f".{test}" if test else "")
        measure = measures.of(variable, test)
        data_type, decimals = measures.data_type(variable, test), measure.decimals
        if (variable.name, test) in (numeric := self._numeric[measures.dataset.name]):
            decimals = numeric[variable.name, test]
            data_type = "float" if decimals else "integer"
        item = define.ItemDef(
            OID=oid,
            Name=variable.name,
            DataType=data_type,
            SASFieldName=variable.name if len(variable.name) <= 8 else None,
            Description=_description(variable.label),
            Origin=[_origin(variable)],
        )
        if data_type in ("text", "integer", "float"):
            item.Length = max(measure.longest, 1)
        if data_type == "float":
            item.SignificantDigits = decimals
        if coded and measure.terms:
            terms = code_list(_renamed(oid, "CL"), variable, data_type, measure.terms, self._terminology)
            self._version.CodeList.append(terms)
            item.CodeListRef = define.CodeListRef(CodeListOID=terms.OID)
        self._version.ItemDef.append(item)
        reference = define.ItemRef(ItemOID=oid, OrderNumber=number, Mandatory=_yes_no(variable.core == "Req"))
        if variable.origin == "Derived":
            reference.MethodOID = self._method(oid, variable)
        return item, reference

    def _method(self, item_oid: str, variable: Variable) -> str:
        oid, name = _renamed(item_oid, "MT"), f"Derivation of {item_oid.removeprefix('IT.')}"
        self._version.MethodDef.append(
            define.MethodDef(OID=oid, Name=name, Type="Computation", Description=_description(variable.method))
        )
        return oid

    def _value_list(self, measures: Measures, levels: Sequence[ValueLevel]) -> str:
        name = measures.dataset.name
        values = define.ValueListDef(OID=f"VL.{name}.{levels[0].variable.name}")
        for number, level in enumerate(levels, 1):
            coded = bool(level.variable.codelists)
            item, reference = self._variable(measures, level.variable, number, coded, level.value)
            condition = define.RangeCheck(
                Comparator="EQ",
                SoftHard="Soft",
                ItemOID=oids.variable(name, level.where),
                CheckValue=[define.CheckValue(_content=level.value)],
            )
            clause = define.WhereClauseDef(OID=_renamed(item.OID, "WC"), RangeCheck=[condition])
            self._version.WhereClauseDef.append(clause)
            reference.WhereClauseRef = [define.WhereClauseRef(WhereClauseOID=clause.OID)]
            values.ItemRef.append(reference)
        self._version.ValueListDef.append(values)
        return str(values.OID)

    def _no_data(self) -> str:
        if not self._version.CommentDef:
            comment = define.CommentDef(OID=_NO_DATA_OID, Description=_description("No record has a value."))
            self._version.CommentDef.append(comment)
        return _NO_DATA_OID


def _standards(terminology: Terminology) -> Any:
    guide = define.Standard(OID=_GUIDE_OID, Name="SDTMIG", Type="IG", Version="3.4", Status="Final")
    release = terminology.release or "undated"
    terms = define.Standard(
        OID=TERMINOLOGY_OID, Name="CDISC/NCI", Type="CT", PublishingSet="SDTM", Version=release, Status="Final"
    )
    return define.Standards(Standard=[guide, terms])


def _group(dataset: Dataset, file: str) -> Any:
    about_subjects = dataset.variable("USUBJID") is not None
    return define.ItemGroupDef(
        OID=oids.dataset(dataset.name),
        Name=dataset.name,
        Repeating=_yes_no(about_subjects and dataset.name != "DM"),
        IsReferenceData=_yes_no(not about_subjects),
        SASDatasetName=dataset.name,
        Domain=dataset.parent or dataset.name,
        Purpose="Tabulation",
        Structure=dataset.structure,
        ArchiveLocationID=f"LF.{dataset.name}",
        StandardOID=_GUIDE_OID,
        Description=_description(dataset.label),
        Class=define.Class(Name=dataset.observation_class),
        leaf=define.leaf(ID=f"LF.{dataset.name}", href=file, title=define.title(_content=file)),
    )


def _position(measures: Measures) -> tuple[int, str]:
    kind = measures.dataset.observation_class
    return _CLASSES.index(kind) if kind in _CLASSES else len(_CLASSES), measures.dataset.name


def _origin(variable: Variable) -> Any:
    origin = define.Origin(Type=variable.origin, Source="Investigator" if variable.origin == "Collected" else "Sponsor")
    if variable.inputs:
        origin.Description = _description(", ".join(f"{table}.{column}" for table, column in variable.inputs))
    return origin


def _description(text: str) -> Any:
    return define.Description(TranslatedText=english(text))


def _renamed(item_oid: str, prefix: str) -> str:
    return prefix + item_oid.removeprefix("IT")


def _yes_no(condition: bool) -> str:
    return "Yes" if condition else "No"


def _serialize(document: Any) -> bytes:
    """odmlib's own writer gives one line, and declares whichever namespaces the process has met so far."""
    root = document.to_xml()
    root.attrib = _NAMESPACES | root.attrib
    ElementTree.indent(root)
    text = ElementTree.tostring(root, encoding="unicode").replace("\r", "&#13;")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{NOT_IN_XML.sub("?", text)}\n'.encode()


def _write_page(path: Path, document: Any, records: dict[str, int]) -> None:
    version = document["Study"]["MetaDataVersion"]
    kinds = ("ItemDef", "CodeList", "MethodDef", "ValueListDef", "WhereClauseDef")
    by_oid = {each["OID"]: each for kind in kinds for each in version[kind]}
    write_page(path, "define.html", document=document, by_oid=by_oid, records=records)


def _plain(value: Any) -> Any:
    """What is absent reads as empty text. On odmlib's own objects, asking for an absent child creates it."""
    if isinstance(value, dict):
        return defaultdict(str, {name: _plain(each) for name, each in value.items()})
    return list(map(_plain, value)) if isinstance(value, list) else value
