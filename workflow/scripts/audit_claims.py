import json
import sys
from pathlib import Path

import short_job  # noqa: F401

from colormeasures._errors import InputError
from colormeasures._outputs.files import plain_errors
from colormeasures.audit.tables import audit, computed_table1, departures

claims_path, table1_path = sys.argv[1:]
pinned = Path(__file__).parents[1] / "verdicts.json"
with plain_errors():
    claims = audit()
    if moved := departures(claims, json.loads(pinned.read_bytes())):
        raise InputError("\n".join(["verdicts differ from the pinned ones:", *moved]))
    claims.write(claims_path)
    computed_table1(claims).write(table1_path)
