"""Whole builds beside plain MkDocs, with the peak memory of all their processes.

python benchmarks/build.py [DESCRIPTION...]

The baseline is `mkdocs build` with its stock theme on one small table page for each station. The
pages are kept out of its menu, which would otherwise make its time grow with their square.
"""

import json
import os
import re
import select
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NETWORKS = ROOT.parent / "shared" / "data" / "networks"
ROUNDS = 5
# Beyond this a baseline would take minutes: such a network is compared with the one before it.
MOST_BASELINE_PAGES = 5000


def measured(arguments, output):
    """The seconds and the peak megabytes of a module run as a command, with no old output."""
    shutil.rmtree(output, ignore_errors=True)
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    peaks, ended = {}, os.pidfd_open(process.pid)
    while process.poll() is None:
        peaks |= peak_megabytes(process.pid)
        select.select([ended], [], [], 0.05)
    os.close(ended)
    if process.returncode:
        sys.exit(f"This failed: {' '.join(map(str, arguments))}")
    return time.perf_counter() - start, sum(peaks.values())


def peak_megabytes(pid):
    """The peak so far of a process and of each of its children, as Linux reports it."""
    peaks = {}
    with suppress(OSError, TypeError):
        for each in (pid, *Path(f"/proc/{pid}/task/{pid}/children").read_text().split()):
            status = Path(f"/proc/{each}/status").read_text()
            peaks[each] = int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1000
    return peaks


def plain_project(folder, pages):
    (folder / "docs").mkdir(parents=True)
    (folder / "docs/index.md").write_text("# Stations\n")
    rows = "".join(f"| Quantity {row} | {row * 1.2345:.4f} |\n" for row in range(6))
    for page in range(pages):
        text = f"# Station {page}\n\n| Quantity | Value |\n|---|---|\n{rows}"
        (folder / f"docs/S{page}.md").write_text(text)
    (folder / "mkdocs.yml").write_text("site_name: Baseline\nnav:\n  - index.md\n")
    return ["mkdocs", "build", "--quiet", "-f", folder / "mkdocs.yml"]


def compare(description, scratch):
    """The number of stations, and the median time and peak memory of each command."""
    site, plain = scratch / "site", scratch / "plain"
    ours = ["orfpub", "build", description, "-o", site]
    realized = subprocess.check_output(
        [sys.executable, "-m", "orfpub", "realize", description, "--json"],
        stderr=subprocess.DEVNULL,
    )
    count = json.loads(realized)["stations_published"]
    commands = [(ours, site)]
    if count <= MOST_BASELINE_PAGES:
        commands.append((plain_project(plain, count), plain / "site"))
    rounds = [[measured(*command) for command in commands] for _ in range(ROUNDS)]
    return count, [
        (statistics.median(seconds for seconds, _ in runs), max(peak for _, peak in runs))
        for runs in zip(*rounds, strict=True)
    ]


def main():
    real = [NETWORKS / f"{name}.yml" for name in ("greece", "mediterranean", "world")]
    descriptions = [Path(name) for name in sys.argv[1:]] or (real if NETWORKS.is_dir() else [ROOT])
    print("| Network | Stations | orfpub build | Peak memory | Compared with | Ratio |")
    print("|---|---|---|---|---|---|")
    before = ("nothing", float("nan"))
    for description in descriptions:
        with tempfile.TemporaryDirectory() as scratch:
            count, ((seconds, peak), *baseline) = compare(description, Path(scratch))
        name, other = (f"MkDocs ({baseline[0][1]:.0f} MB)", baseline[0][0]) if baseline else before
        print(
            f"| {description.stem} | {count:,} | {seconds:.1f} s | {peak:.0f} MB "
            f"| {name}, {other:.1f} s | {seconds / other:.2f} |",
            flush=True,
        )
        before = (description.stem, seconds)


if __name__ == "__main__":
    main()
