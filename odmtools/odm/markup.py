"""Questions, labels and units as plain text. Several systems keep HTML in them."""

import html
import re

_INLINE = "a|abbr|b|big|code|em|font|i|img|label|mark|o:p|s|small|span|strike|strong|sub|sup|tt|u"
_BLOCK = "blockquote|body|br|center|div|h[1-6]|hr|html|li|ol|p|pre|section|table|tbody|td|th|thead|tr|ul"
_ATTRIBUTES = r"""(?:\s*+[\w:-]++\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+'|[^\s"'<>]++);?)*+"""

# Only well-formed tags of HTML count, because clinical text has its own brackets: "<1.6 mg/dl", "a<b and c>d".
_TAG = re.compile(rf"</?(?:(?P<block>{_BLOCK})|{_INLINE})(?![\w:-]){_ATTRIBUTES}\s*+/?>", re.IGNORECASE)
_UNSEEN = re.compile(r"<(script|style)\b.*?(?:</\1\s*>|\Z)|<!--.*?(?:-->|\Z)", re.IGNORECASE | re.DOTALL)
_EXPONENT = re.compile(r"(?<=\d)<sup>", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:#\d{1,7}|#x[0-9a-f]{1,6}|[a-z]\w{1,30});", re.IGNORECASE)


def plain_text(markup: str) -> str:
    """The text that a browser would show, on one line. `10<sup>9</sup>/L` becomes `10^9/L`."""
    if "<" in markup:
        markup = _EXPONENT.sub("^", _UNSEEN.sub(" ", markup))
        markup = _TAG.sub(lambda tag: " " if tag["block"] else "", markup)
    if "&" in markup:
        markup = _ENTITY.sub(lambda entity: html.unescape(entity[0]), markup)
    return " ".join(markup.split())
