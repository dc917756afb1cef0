import pytest

from odmtools.odm.markup import plain_text


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ('<span style="color: red;"><b>Weight</b></span>', "Weight"),
        ("<P>One</P><p>two<br/>three</p>", "One two three"),
        ("<font color=red size = '2'>Pulse</font>", "Pulse"),
        ("kg/m<sup>2</sup>", "kg/m2"),
        ("10<sup>9</sup>/L", "10^9/L"),
        ("A&nbsp;&amp;&#32;B &ge; 1", "A & B ≥ 1"),
        ("&lt;b&gt;", "<b>"),
        ("Age<script>alert('<b>')</script><!-- old -->", "Age"),
        ("  two\n\tlines ", "two lines"),
    ],
)
def test_markup_is_removed(markup, text):
    assert plain_text(markup) == text


@pytest.mark.parametrize("text", ["creatinine <1.6 or >3", "a<b and c>d", "<not done>", "R&D", "x&micro", "<ULN>"])
def test_clinical_text_stays(text):
    assert plain_text(text) == text
