"""Most records of a group hold the same items. What depends only on those is judged on one record of each shape."""

from odmtools.core.engine import Engine

# The sum of hashes stands for the list of items, in any order and with its repeats.
_SHAPES = """
CREATE TABLE IF NOT EXISTS work.shapes AS
WITH shapes AS (
    SELECT min(record_id) AS record_id, version_id, "group", form, count(*) AS alike
    FROM (SELECT record_id, sum(hash(item)) AS items FROM odm.items GROUP BY record_id)
    JOIN odm.records USING (record_id) JOIN (SELECT form_id, form FROM odm.forms) USING (form_id)
    GROUP BY version_id, "group", form, items
)
SELECT shapes.*, item FROM shapes JOIN odm.items USING (record_id)
"""


def item_shapes(engine: Engine) -> str:
    """The table of the items of one record of each shape. `alike` counts the records with that shape."""
    engine.execute(_SHAPES)
    return "work.shapes"
