import sys

import short_job  # noqa: F401

from colormeasures._outputs.files import plain_errors, write_text
from colormeasures._outputs.tables import read
from colormeasures.audit.summary import render, table1_latex

claims_path, table1_path, audit_md, table1_md, table1_tex, corrigendum = sys.argv[1:]
with plain_errors():
    claims, table1 = read(claims_path), read(table1_path)
    write_text(audit_md, render("audit.md", claims, table1))
    write_text(table1_md, render("table1.md", claims, table1))
    write_text(corrigendum, render("corrigendum.md", claims, table1))
    write_text(table1_tex, table1_latex(table1))
