"""The OIDs by which Dataset-JSON points into Define-XML."""


def file(study_id: str, name: str) -> str:
    return f"{study_id}.SDTM.{name}"


def version(study_id: str) -> str:
    return f"MDV.{study_id}.SDTM"


def dataset(name: str) -> str:
    return f"IG.{name}"


def variable(dataset_name: str, name: str) -> str:
    return f"IT.{dataset_name}.{name}"
