import sys
from importlib import import_module

import short_job  # noqa: F401

from colormeasures._outputs.files import plain_errors
from colormeasures._outputs.style import save
from colormeasures._outputs.tables import read

module, table, *outputs = sys.argv[1:]
with plain_errors():
    save(import_module(f"colormeasures.{module}").draw, read(table), outputs)
