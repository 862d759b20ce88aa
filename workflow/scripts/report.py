import json
import sys
from pathlib import Path

import short_job  # noqa: F401

from colormeasures._outputs.files import plain_errors, write_text
from colormeasures.audit.report import report

output, config, captions, *made = sys.argv[1:]
folder = Path(output).parents[1]
with plain_errors():
    write_text(output, report(json.loads(config), json.loads(captions), made, folder))
