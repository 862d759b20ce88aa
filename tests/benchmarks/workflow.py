"""Cold runs against an empty workflow, and the time and memory of a million pairs."""

import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import yaml

ROOT = Path(__file__).parents[2]
FIGURES = len(yaml.safe_load((ROOT / "workflow/config.yaml").read_bytes())["figures"])
# As many jobs as `figures` has, each importing only what its real twin must.
EMPTY = {
    "short_job.py": (ROOT / "workflow/scripts/short_job.py").read_text("utf-8"),
    "Snakefile": f"""
import sys
rule figures:
    input: expand("{{n}}.{{kind}}", n=range({FIGURES}), kind=["parquet", "pdf", "svg", "png"])
rule table:
    output: "{{n}}.parquet"
    shell: "{{sys.executable:q}} table.py {{output}}"
rule plot:
    input: "{{n}}.parquet"
    output: multiext("{{n}}", ".pdf", ".svg", ".png")
    shell: "{{sys.executable:q}} plot.py {{input}} {{output}}"
""",
    "table.py": """
import sys, short_job, numpy, pyarrow, pyarrow.parquet
if sys.argv[1][0] in "346":  # as Figures 4, 4b and 7 do
    import scipy.special
if sys.argv[1][0] == "8":  # as Figure 8 does
    import scipy.integrate, scipy.optimize.elementwise
pyarrow.parquet.write_table(pyarrow.table({"value": [0.0, 1.0]}), sys.argv[1])
""",
    "plot.py": """
import sys, short_job, pyarrow.parquet, matplotlib.figure
figure = matplotlib.figure.Figure()
figure.subplots().plot(pyarrow.parquet.ParquetFile(sys.argv[1]).read()["value"].to_pylist())
for path in sys.argv[2:]:
    figure.savefig(path)
""",
}


def cold(*arguments):
    with tempfile.TemporaryDirectory() as folder:
        for name, text in EMPTY.items():
            Path(folder, name).write_text(text)
        start, command = time.perf_counter(), [sys.executable, "-m", "snakemake", "--cores", "2"]
        subprocess.run([*command, *arguments], cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - start


def workflow():
    real = "--snakefile", ROOT / "Snakefile"
    rounds = [[cold(), cold("figures", *real), cold(*real)] for _ in range(5)]
    empty, figures, whole = np.median(rounds, axis=0)
    print("| Cold run on 2 cores | Seconds | Over the empty one |\n" + "| --- " * 3 + "|")
    print(f"| empty, {2 * FIGURES} jobs | {empty:.1f} | |")
    print(f"| figures | {figures:.1f} | {figures / empty:.2f} |")
    print(f"| everything | {whole:.1f} | {whole / empty:.2f} |\n")


# What a user would write in place of `evaluate`, and calamine's read with nothing after it.
PLAIN = """
import sys, numpy as np, pyarrow.csv, colour
table = pyarrow.csv.read_csv(sys.argv[1])
dv, *rest = (column.to_numpy() for column in table.columns)
white, first, second = (np.stack(rest[k : k + 3], axis=-1) for k in (0, 3, 6))
labs = [colour.XYZ_to_Lab(xyz / 100, colour.XYZ_to_xy(white)) for xyz in (first, second)]
print([colour.index_stress(colour.delta_E(*labs, method=m), dv) for m in ("CIE 1976", "CIE 2000")])
"""
BARE = """
import sys, python_calamine
python_calamine.CalamineWorkbook.from_path(sys.argv[1]).get_sheet_by_index(0).to_python()
"""
HEADER = ["dV", "X0", "Y0", "Z0", "X1", "Y1", "Z1", "X2", "Y2", "Z2"]


def timed(*command):
    """Seconds and peak MB."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def write_million(folder):
    rng = np.random.default_rng(0)
    first, white = rng.uniform(10, 80, (1000, 3)), [[95.05, 100, 108.88]] * 1000
    rows = np.hstack(
        [rng.uniform(0.5, 3, (1000, 1)), white, first, first + rng.normal(size=(1000, 3))]
    )
    lines = "".join(",".join(map(str, row)) + "\n" for row in rows)
    with (folder / "pairs.csv").open("w") as file:
        file.writelines([",".join(HEADER) + "\n", *[lines] * 1000])
    # openpyxl would take minutes, so it writes the header and we write the rows into its file.
    book = openpyxl.Workbook()
    book.active.append(HEADER)
    book.save(folder / "header.xlsx")
    cells = [
        "".join(f'<c r="{c}#"><v>{x}</v></c>' for c, x in zip("ABCDEFGHIJ", row)) for row in rows
    ]
    with (
        zipfile.ZipFile(folder / "header.xlsx") as small,
        zipfile.ZipFile(folder / "pairs.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as large,
    ):
        for name in small.namelist():
            head, end, tail = (
                small.read(name).replace(b"A1:J1", b"A1:J1000001").partition(b"</sheetData>")
            )
            with large.open(name, "w") as part:
                part.write(head)
                for k in range(10**6 if end else 0):
                    part.write(
                        f'<row r="#">{cells[k % 1000]}</row>'.replace("#", str(k + 2)).encode()
                    )
                part.write(end + tail)


def evaluate():
    ours = Path(sys.executable).with_name("colormeasures"), "evaluate"
    with tempfile.TemporaryDirectory() as name:
        write_million(folder := Path(name))
        csv, xlsx = folder / "pairs.csv", folder / "pairs.xlsx"
        commands = (
            (sys.executable, "-c", PLAIN, csv),
            (*ours, csv),
            (sys.executable, "-c", BARE, xlsx),
            (*ours, xlsx),
        )
        plain, on_csv, bare, on_xlsx = np.min(
            [[timed(*x) for x in commands] for _ in range(3)], axis=0
        )
    print("| A million pairs | Seconds | Peak MB | Time over the peer's |\n" + "| --- " * 4 + "|")
    for name, (seconds, peak), ratio in (
        ("CSV, plain script", plain, ""),
        ("CSV, `evaluate`", on_csv, f"{on_csv[0] / plain[0]:.2f}"),
        ("xlsx, calamine's bare read", bare, ""),
        ("xlsx, `evaluate`", on_xlsx, f"{on_xlsx[0] / (bare[0] + plain[0]):.2f}"),
    ):
        print(f"| {name} | {seconds:.1f} | {peak:.0f} | {ratio} |")


if __name__ == "__main__":
    workflow()
    evaluate()
