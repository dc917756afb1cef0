"""The reference pages name every key that their files may have."""

import pytest

from odmtools.drafting.synonyms import Synonyms
from odmtools.study.binding import Binding
from tests.support import ROOT


@pytest.mark.parametrize(("model", "page"), [(Binding, "bindings.md"), (Synonyms, "synonyms.md")])
def test_every_key_is_explained(model, page):
    schema = model.model_json_schema()
    keys = {key for part in (schema, *schema["$defs"].values()) for key in part.get("properties", ())}
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    assert len(keys) > 30
    assert {key for key in keys if f"`{key}`" not in text} == set()
