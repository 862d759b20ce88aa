import sys

import short_job  # noqa: F401

from colormeasures._outputs.files import plain_errors, write_text
from colormeasures.evaluation.output.ranking_text import as_markdown
from colormeasures.evaluation.scores.ranking import ranking

table_path, summary_path = sys.argv[1:]
with plain_errors():
    table = ranking()
    table.write(table_path)
    write_text(summary_path, as_markdown(table))
