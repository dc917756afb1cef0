"""Small SDTM packages made by hand, for the tests of conformance and of the writers."""

from datetime import date

from odmtools.core.engine import Engine
from odmtools.odm.findings import Ledger
from odmtools.odm.store import create_store
from odmtools.output.folder import OutputFolder
from odmtools.output.sdtm import writing_package
from odmtools.sdtm.package import SOURCE_IDS, Dataset, Package, Variable
from odmtools.sdtm.terminology import load_terminology

AS_OF = date(2025, 6, 30)
TERMINOLOGY = load_terminology()


def char(name, label=None, **facts):
    return Variable(name=name, label=label or name.title(), type="Char", **facts)


def num(name, label=None, **facts):
    return Variable(name=name, label=label or name.title(), type="Num", **facts)


class Bench:
    """A package and its ledger. Record n of every dataset comes from the item on line 100 + n of export.xml."""

    def __init__(self, policy=None):
        self.engine = Engine()
        create_store(self.engine)
        self.engine.execute("""
            INSERT INTO odm.files VALUES (0, 'export.xml');
            INSERT INTO odm.items BY NAME
            SELECT n AS item_id, 'IT.' || n AS item, 0 AS file_id, 100 + n AS line FROM range(1, 100) t(n)
        """)
        self.ledger = Ledger(self.engine, policy)
        self.package = Package(engine=self.engine, study_id="ST1")

    def add(self, name, variables, rows, **facts):
        """A numeric column is DOUBLE if any of its values is a float."""
        columns = {
            variable.name: _type(variable, [row[index] for row in rows]) for index, variable in enumerate(variables)
        }
        columns |= dict.fromkeys(["_row", *SOURCE_IDS], "BIGINT")
        facts = {"label": f"All of {name}", "observation_class": "FINDINGS", "structure": "One", "keys": (), **facts}
        dataset = Dataset(engine=self.engine, name=name, variables=variables, records=len(rows), **facts)
        self.engine.create(dataset.relation, columns, [(*row, n, n, *[None] * 4) for n, row in enumerate(rows, 1)])
        self.package.datasets[name] = dataset
        return self

    def write(self, out, formats, terminology=TERMINOLOGY):
        options = {"formats": formats, "terminology": terminology, "as_of": AS_OF}
        with OutputFolder(out) as folder, writing_package(self.package, folder, self.ledger, **options):
            return out

    def findings(self):
        return sorted(self.ledger.finish(), key=lambda finding: (finding["line"] or 0, finding["code"]))

    def outcome(self, code):
        return next(outcome for outcome in self.ledger.outcomes() if outcome.code == code)


def _type(variable, values):
    if variable.type == "Char":
        return "VARCHAR"
    return "DOUBLE" if any(isinstance(value, float) for value in values) else "BIGINT"
