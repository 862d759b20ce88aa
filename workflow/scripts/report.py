import json
import sys
from pathlib import Path

import short_job  # noqa: F401

from colormeasures._outputs.files import plain_errors, write_text
from colormeasures.audit.report import report

output, config, captions, defaults, *made = sys.argv[1:]
folder = Path(output).parents[1]
with plain_errors():
    page = report(json.loads(config), json.loads(captions), made, folder, json.loads(defaults))
    write_text(output, page)
