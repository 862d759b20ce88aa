import sys
import time

import short_job  # noqa: F401

from colormeasures._outputs.files import plain_errors
from colormeasures._outputs.tables import Table, read
from colormeasures.paper.crosscheck import compare

table, points, digits, shard, shards, output = sys.argv[1:]
with plain_errors():
    count = points if points == "all" else int(points)
    rows, shown = [], time.monotonic()
    for done, checked in compare(read(table), count, int(digits), int(shard) - 1, int(shards)):
        rows += checked
        if time.monotonic() > shown + 30:
            print(f"{table}, shard {shard} of {shards}: {done:.0%} checked", flush=True)
            shown = time.monotonic()
    Table(rows, {"parameters": {"points": count, "digits": int(digits)}}).write(output)
