"""ODM-REF for what AdminData defines: sites, users and signatures. Many exports leave it out."""

from collections import defaultdict

from odmtools.core.sql import one_of
from odmtools.core.text import counted
from odmtools.odm.codes import REF
from odmtools.odm.export import ADMIN_REFS, Export
from odmtools.odm.findings import Ledger, Remark
from odmtools.odm.vendors import vendor_named


def check_admin_references(export: Export, ledger: Ledger) -> None:
    """A kind of reference is checked where the files define at least one of its kind."""
    defined: dict[str, set[str]] = defaultdict(set)
    for node in (node for file in export.files for admin in file.root.all("AdminData") for node in admin.children):
        defined[node.tag].add(node.get("OID"))
    if defined["Location"]:
        _check_sites(export, ledger, sorted(defined["Location"]))
    remarks, examined, unknown = [], 0, set()
    for file_id, file in enumerate(export.files):
        for (tag, oid), line in file.admin_refs.items():
            if not defined[kind := ADMIN_REFS[tag][1]]:
                unknown.add((kind, oid))
                continue
            examined += 1
            if oid not in defined[kind]:
                message = f"{tag} names the {kind} '{oid}', which is not in AdminData. Only its first use is reported."
                remarks.append(Remark(message, file_id, line, value=oid, topic=tag))
    ledger.add_remarks(REF, remarks)
    ledger.ran(REF, examined)
    if unknown:
        kinds = " or ".join(sorted({kind for kind, _ in unknown}))
        ledger.note(REF, f"Not checked: {counted(len(unknown), 'OID')} of a {kinds}, since AdminData defines none.")


def _check_sites(export: Export, ledger: Ledger, locations: list[str]) -> None:
    """Some vendors keep the site elsewhere than in a SiteRef."""
    vendors = enumerate(vendor_named(file.vendor) for file in export.files)
    elsewhere = [file_id for file_id, vendor in vendors if vendor and (vendor.site_item or vendor.site_is_study)]
    placed = f"FROM odm.subjects WHERE site IS NOT NULL AND NOT {one_of('file_id', elsewhere)}"
    examined, unknown = export.engine.rows(f"SELECT count(*), bool_or(NOT {one_of('site', locations)}) {placed}")[0]
    ledger.ran(REF, examined)
    if unknown:
        ledger.add(
            REF,
            f"""SELECT subject_id, site AS value, 'site' AS topic,
                       'The site ''' || site || ''' is not a Location in AdminData.' AS message
                {placed} AND NOT {one_of("site", locations)}""",
        )
