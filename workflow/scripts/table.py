import json
import sys

import short_job  # noqa: F401

from colormeasures._outputs.files import plain_errors
from colormeasures.paper.curves import table

figure, parameters, output = sys.argv[1:]
with plain_errors():
    table(figure, json.loads(parameters)).write(output)
