"""odmlib loads an export, and does nothing else."""

import sys

from odmlib.loader import ODMLoader
from odmlib.odm_loader import XMLODMLoader

loader = ODMLoader(XMLODMLoader(model_package="odm_1_3_2"))
loader.open_odm_document(sys.argv[1])
if not loader.root().ClinicalData[0].SubjectData:
    sys.exit("odmlib loaded no subjects.")
