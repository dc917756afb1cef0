"""Small exports of another system, with or without metadata."""

from xml.sax.saxutils import quoteattr

from tests.support import write_export


def record(oid, key=None, **values):
    """An ItemGroupData whose ItemOIDs are the keywords. A value may be a pair of text and unit OID, or a list."""
    lines = []
    for item, given in values.items():
        for value in given if isinstance(given, list) else [given]:
            text, unit = value if isinstance(value, tuple) else (value, None)
            unit_ref = f'<MeasurementUnitRef MeasurementUnitOID="{unit}"/>' if unit else ""
            lines.append(f'<ItemData ItemOID="{item}" Value={quoteattr(str(text))}>{unit_ref}</ItemData>')
    repeat = f' ItemGroupRepeatKey="{key}"' if key else ""
    return "\n".join([f'<ItemGroupData ItemGroupOID="{oid}"{repeat}>', *lines, "</ItemGroupData>"])


def item_def(oid, data_type="text", inside="", **attributes):
    written = "".join(f' {name}="{value}"' for name, value in attributes.items())
    return f'<ItemDef OID="{oid}" Name="{oid}" DataType="{data_type}"{written}>{inside}</ItemDef>'


def metadata(*definitions, units=()):
    listed = "".join(
        f'<MeasurementUnit OID="U.{unit}" Name="{unit}"><Symbol><TranslatedText>{unit}</TranslatedText></Symbol>'
        "</MeasurementUnit>"
        for unit in units
    )
    return (
        '<Study OID="OTHER"><GlobalVariables><StudyName>O</StudyName><StudyDescription>O</StudyDescription>'
        f"<ProtocolName>O</ProtocolName></GlobalVariables><BasicDefinitions>{listed}</BasicDefinitions>"
        f'<MetaDataVersion OID="MDV.1" Name="1">{"".join(definitions)}</MetaDataVersion></Study>'
    )


def write_foreign(path, *subjects, metadata=""):
    return write_export(path, *subjects, study="OTHER", metadata=metadata)
