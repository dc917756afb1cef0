"""A tiny study with two checks of its own, for testing what becomes of findings apart from what finds them."""

from odmtools.api.report import Report
from odmtools.core.checks import Check, Policy
from odmtools.core.engine import Engine
from odmtools.odm.findings import Ledger
from odmtools.odm.reader import read_export
from odmtools.output.findings.earlier import read_earlier
from tests.support import event, form, group, subject, write_export

HEAVY = Check("HEAVY", "Weight is plausible", "error", "Weigh again.")
REMARK = Check("REMARK", "Rows have no remark", "warning", "Remove the remark.")
DATED = Check("DATED", "Rows have a date", "error", "Enter the date.")
IDLE = Check("IDLE", "Doses are plausible", "error", "Confirm the dose.")

METADATA = """<Study OID="TINY"><GlobalVariables><StudyName>Tiny</StudyName><StudyDescription/>
<ProtocolName>Tiny</ProtocolName></GlobalVariables>
<BasicDefinitions><MeasurementUnit OID="MU.kg" Name="kg"><Symbol><TranslatedText>kg</TranslatedText></Symbol>
</MeasurementUnit></BasicDefinitions>
<MetaDataVersion OID="MDV.1" Name="1">
<StudyEventDef OID="SE.V" Name="Cycle" Repeating="Yes" Type="Scheduled"><FormRef FormOID="F.W" Mandatory="No"/>
</StudyEventDef>
<FormDef OID="F.W" Name="Weighing" Repeating="No"><ItemGroupRef ItemGroupOID="IG.W" Mandatory="No"/></FormDef>
<ItemGroupDef OID="IG.W" Name="W" Repeating="Yes">
<ItemRef ItemOID="IT.W.BORN" Mandatory="No"/><ItemRef ItemOID="IT.W.DAY" Mandatory="No"/>
<ItemRef ItemOID="IT.W.KG" Mandatory="No"/><ItemRef ItemOID="IT.W.NOTE" Mandatory="No"/></ItemGroupDef>
<ItemDef OID="IT.W.BORN" Name="BORN" DataType="date"><Question><TranslatedText>Date of birth</TranslatedText>
</Question></ItemDef>
<ItemDef OID="IT.W.DAY" Name="DAY" DataType="partialDate"/>
<ItemDef OID="IT.W.KG" Name="KG" DataType="float"><Question><TranslatedText>Weight</TranslatedText></Question>
<MeasurementUnitRef MeasurementUnitOID="MU.kg"/></ItemDef>
<ItemDef OID="IT.W.NOTE" Name="NOTE" DataType="text" Length="200"/>
</MetaDataVersion></Study>"""


def weighed(key, *rows, site="S1"):
    """A subject with a visit for each row, which is a weight or a dictionary of items."""
    items = [{"DAY": "2025-01-01", **(row if isinstance(row, dict) else {"KG": row})} for row in rows]
    visits = [event("SE.V", form("F.W", group("W", 1, **row)), key=n) for n, row in enumerate(items, 1)]
    return subject(key, *visits, site=site)


def export_of(folder, *subjects):
    return write_export(folder / "export.xml", *subjects, study="TINY", metadata=METADATA)


def report_of(folder, *subjects, **options):
    return report_on(export_of(folder, *subjects), **options)


def report_on(path, previous=None, accepted=None, ignore=(), before_finishing=None, **options):
    """HEAVY fails above 200 and cannot judge text. REMARK fails on any note, DATED on a blank day. IDLE never runs."""
    earlier = read_earlier(previous, accepted)
    engine = Engine()
    ledger = Ledger(engine, Policy(ignore=ignore))
    export = read_export(engine, Ledger(engine), [path])
    weights = "FROM odm.items WHERE item = 'IT.W.KG'"
    unreadable = f"{weights} AND try_cast(value AS DOUBLE) IS NULL"
    records = engine.value("SELECT count(*) FROM odm.records")
    ledger.add(
        HEAVY, f"SELECT item_id, value || ' is too heavy.' AS message {weights} AND try_cast(value AS DOUBLE) > 200"
    )
    ledger.add_undecided(HEAVY, unreadable)
    ledger.ran(HEAVY, records, engine.value(f"SELECT count(*) {unreadable}"))
    ledger.add(REMARK, "SELECT item_id, value AS message FROM odm.items WHERE item = 'IT.W.NOTE'")
    ledger.ran(REMARK, records)
    ledger.add(
        DATED,
        """SELECT record_id, 'IT.W.DAY' AS item, 'The day is blank.' AS message FROM odm.records
           WHERE record_id NOT IN (SELECT record_id FROM odm.items WHERE item = 'IT.W.DAY' AND value <> '')""",
    )
    ledger.ran(DATED, records)
    ledger.not_run(IDLE, "no doses are bound")
    if before_finishing:
        before_finishing(ledger)
    return Report(ledger, export, earlier, **options)


def saved(report, path, **options):
    report.write(path, **options)
    return path


def pick(table, *columns):
    return [tuple(row[column] for column in columns) for row in table]
