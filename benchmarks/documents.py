"""Start-up, one village's documents against WeasyPrint alone and the first release, and two workers against
one.
"""

from __future__ import annotations

import compileall
import subprocess
import tempfile
import zipfile
from pathlib import Path

import appraisal
from appraisal.output.opening import open_programme
from appraisal.report import village_html
from appraisal.resources import EXAMPLES
from benchmarks.measuring import INDIA, best_of, python, show, usage_of_python

KAMBALAPADU = EXAMPLES / "kambalapadu.xlsx"
FIRST_RELEASE = "83217fe"
CHECKOUT = Path(__file__).parents[1]


def _run(*arguments: object) -> None:
    # A fresh folder, or the run would keep the documents that it finds.
    with tempfile.TemporaryDirectory() as folder:
        python("-m", "appraisal", "run", *arguments, "-o", folder)


def _processor_time(checkout: Path, jobs: int) -> float:
    """For the checkout's own Kambalapadu, with the time of its workers."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = ("run", "villages/kambalapadu.xlsx", "--jobs", jobs, "-o", folder)
        usage = usage_of_python("-m", "appraisal", *arguments, within=checkout)
    return usage.ru_utime + usage.ru_stime


def _against_the_first_release() -> None:
    with tempfile.TemporaryDirectory() as folder:
        archive, release = Path(folder) / "release.zip", Path(folder) / "release"
        subprocess.run(["git", "archive", "-o", archive, FIRST_RELEASE], cwd=CHECKOUT, check=True)
        with zipfile.ZipFile(archive) as files:
            files.extractall(release)
        compileall.compile_dir(release / "appraisal", quiet=1)
        for jobs, label in ((2, "two processes"), (1, "one process")):
            # By turns, so that a busy spell slows both.
            runs = [[_processor_time(each, jobs) for each in (CHECKOUT, release)] for _ in range(7)]
            now, then = map(min, zip(*runs, strict=True))
            show(f"Processor time against the first release's, in {label}", f"{now / then:.2f}", "1")


def main() -> None:
    # As pip does when it installs the program.
    compileall.compile_dir(Path(appraisal.__file__).parent, quiet=1)
    show("appraisal --help", f"{best_of(5, lambda: python('-m', 'appraisal', '--help')):.2f} s", "0.3")
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder) / "report.html"
        page.write_text(village_html(open_programme(KAMBALAPADU).village(0)), encoding="utf-8")
        bare = best_of(5, lambda: python("-m", "weasyprint", page, page.with_suffix(".pdf")))
    ours = best_of(5, lambda: _run(KAMBALAPADU))
    show("Kambalapadu's workbook and PDF", f"{ours:.2f} s")
    show("Against WeasyPrint alone on that HTML", f"{ours / bare:.2f}", "1.3")
    _against_the_first_release()
    one, two = (best_of(1, lambda jobs=jobs: _run(INDIA, "--jobs", jobs)) for jobs in (1, 2))
    show("The 62 documents of 30 villages, two workers", f"{two:.0f} s")
    show("Against one worker: times faster", f"{one / two:.2f}", "1.7")


if __name__ == "__main__":
    main()
