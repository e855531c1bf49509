"""Writes a fixture of today's formats: python -m tests.releases.make tests/releases/v2.tar.gz

Make one whenever a format's version goes up, and never replace an old one.
"""

import gzip
import sys
import tarfile
import tempfile
from pathlib import Path

from amrbatch.job.running import run_job
from tests.job.test_annotator import tiny_job
from tests.runs import amrbatch, run, write_job

JOB = """\
train: train.amr
dev: dev.amr
annotator: annotator.amrb
iterations: 2
workers: 1
reuse: false
learner: {epochs: 2, hash_bits: 12}
"""
SENTENCES = "The boy wants to go.\nShe did not buy 3 books on 4 May 2019!\nWho lives in New York?\n"


def without_owner(member):
    return member.replace(mtime=0, uid=0, gid=0, uname="", gname="", deep=False)


def main(archive):
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        scratch, root = Path(first), Path(second).resolve()
        run_job(tiny_job(scratch), scratch / "run").model.rename(root / "annotator.amrb")
        write_job(scratch)
        for split, count in (("train", 10), ("dev", 3)):
            graphs = (scratch / f"{split}.amr").read_text().split("\n\n")
            (root / f"{split}.amr").write_text("\n\n".join(graphs[:: len(graphs) // count]))
        (root / "job.yaml").write_text(JOB)
        folder = root / "run"
        run(root / "job.yaml", folder)
        amrbatch("cache", "compact", folder)
        (root / "sentences.txt").write_text(SENTENCES)
        (root / "parsed.amr").write_text(amrbatch("parse", "--model", folder, stdin=SENTENCES).stdout)
        # These would tell of the machine.
        (folder / "job.yaml").write_text((folder / "job.yaml").read_text().replace(str(root), ".."))
        for name in ("run.lock", "report.html", "cache/lock.mdb"):
            (folder / name).unlink(missing_ok=True)
        with gzip.GzipFile(archive, "wb", mtime=0) as file, tarfile.open(fileobj=file, mode="w") as tar:
            tar.add(root, ".", filter=without_owner)


if __name__ == "__main__":
    main(*sys.argv[1:])
