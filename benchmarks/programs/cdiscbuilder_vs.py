"""cdiscbuilder parses an export and builds VS alone, in the steps that its own command takes."""

import sys
import tempfile
from pathlib import Path

from cdiscbuilder.sdtm.odm_parser import parse_odm_to_long_df
from cdiscbuilder.sdtm.sdtm import create_sdtm_datasets

VS = {
    "type": "findings",
    "item_oid_regex": r"IT\.VS\..*_VSORRES",
    "columns": {
        "STUDYID": {"source": "StudyOID"},
        "USUBJID": {"source": "SubjectKey"},
        "VSTESTCD": {"source": "ItemOID", "regex_extract": r"IT\.VS\.(.*)_VSORRES"},
        "VSORRES": {"source": "Value"},
        "VISIT": {"source": "StudyEventOID"},
    },
}

with tempfile.TemporaryDirectory() as folder:
    values = Path(folder, "values.csv")
    parse_odm_to_long_df(sys.argv[1]).to_csv(values, index=False)
    create_sdtm_datasets({"domains": {"VS": [VS]}}, str(values), folder)
    if not Path(folder, "vs.parquet").exists():
        sys.exit("cdiscbuilder wrote no VS.")
