"""The yardstick: lxml visits each subject and does nothing with it."""

import sys

from lxml import etree

for _, subject in etree.iterparse(sys.argv[1], tag="{*}SubjectData"):
    subject.clear()
