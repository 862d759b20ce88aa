import sys
from operator import itemgetter

import short_job  # noqa: F401

from colormeasures._outputs.files import plain_errors
from colormeasures._outputs.tables import Table, read
from colormeasures.paper.crosscheck import by_curve, failures

output, *shards = sys.argv[1:]
with plain_errors():
    tables = [read(shard) for shard in shards]
    rows = [row for table in tables for row in table.rows]
    rows.sort(key=itemgetter("figure", "case", "measure", "x"))
    if failed := failures(rows):
        totals = f"Cross-check: {len(failed)} of {len(by_curve(rows))} curves differ from mpmath."
        sys.exit("\n".join([*failed, totals]))
    Table(rows, tables[0].metadata).write(output)
