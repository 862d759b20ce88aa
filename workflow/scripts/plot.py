import json
import sys
from importlib import import_module

import short_job  # noqa: F401

from colormeasures._outputs.files import plain_errors
from colormeasures._outputs.style import Look, save
from colormeasures._outputs.tables import read

module, style, table, *outputs = sys.argv[1:]
with plain_errors():
    draw = import_module(f"colormeasures.{module}").draw
    if on_font := save(draw, read(table), outputs, Look(**json.loads(style))):
        print(f"Warning: {on_font}", file=sys.stderr)
