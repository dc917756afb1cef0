import hashlib
import json
from decimal import Decimal

from odmtools.odm.export import Export, SourceFile
from odmtools.output.folder import OutputFolder
from odmtools.output.manifest import write_manifest
from odmtools.sdtm.conformance import check_conformance
from odmtools.study.model import Study
from tests.packages import AS_OF, TERMINOLOGY, Bench, char


def digest(content):
    return hashlib.sha256(content).hexdigest()


def test_it_records_what_went_in_and_what_came_out(tmp_path):
    (tmp_path / "rules.yaml").write_bytes(b"rules")
    (tmp_path / "binding.yaml").write_bytes(b"binding")
    bench = Bench().add("DM", [char("USUBJID", core="Req")], [["S1"], [None]])
    check_conformance(bench.package, TERMINOLOGY, bench.ledger)
    with OutputFolder(tmp_path / "out") as folder:
        folder.path("sdtm/dm.csv").write_bytes(b"data")
        write_manifest(
            folder,
            export=Export(bench.engine, [SourceFile("export.xml", digest(b"odm"), 3, None, "", "1.3")]),
            study=Study(tmp_path, "ST1", files=[tmp_path / "rules.yaml"]),
            settings={"factor": Decimal("0.45359237"), "ctms": True},
            as_of=AS_OF,
            outcomes=bench.ledger.outcomes(),
            package=bench.package,
            binding=tmp_path / "binding.yaml",
            terminology=TERMINOLOGY,
        )
    manifest = json.loads((tmp_path / "out" / "manifest.json").read_bytes())
    assert manifest["inputs"] == [{"file": "export.xml", "sha256": digest(b"odm"), "bytes": 3}]
    assert manifest["study"]["files"] == [{"file": "rules.yaml", "sha256": digest(b"rules")}]
    assert manifest["binding"]["sha256"] == digest(b"binding")
    assert manifest["outputs"] == [{"file": "sdtm/dm.csv", "sha256": digest(b"data")}]
    assert (manifest["as_of"], manifest["settings"]) == ("2025-06-30", {"ctms": True, "factor": "0.45359237"})
    assert (manifest["sdtm"]["records"], manifest["terminology"]["release"]) == ({"DM": 2}, "2025-03-28")
    assert (manifest["counts"]["values"], manifest["counts"]["findings"]["error"]) == (99, 1)
    checks = {check["code"]: (check["examined"], check["failed"], check["not_run"]) for check in manifest["checks"]}
    assert (checks["SDTM-REQUIRED"], checks["SDTM-UNIT"]) == ((2, 1, ""), (0, 0, "nothing to check"))
