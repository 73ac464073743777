"""What one would write with Python's own streaming parser: a line for each score, with no checks."""
import sys
from xml.etree.ElementTree import iterparse

BASE_METRICS = "{http://scap.nist.gov/schema/cvss-v2/0.2}base_metrics"
ENTRY = "{http://scap.nist.gov/schema/feed/vulnerability/2.0}entry"

lines = []
for _, element in iterparse(sys.argv[1]):
    if element.tag == "ReportItem":
        lines += filter(None, (element.findtext(name) for name in ("cvss3_vector", "cvss_vector")))
        element.clear()
    elif element.tag == ENTRY:
        lines += ("/".join(child.text for child in group) for group in element.iter(BASE_METRICS))
        element.clear()
print("\n".join(lines))
