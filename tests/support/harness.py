"""What the end-to-end tests share: running pcover, alone or under mpirun, in a scratch folder."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED_DATA = ROOT.parent / "shared" / "data"
PCOVER = str(Path(os.environ.get("PCOVER", ROOT / "build" / "pcover")).resolve())
SANITIZED = "PCOVER_SANITIZED" in os.environ


def command(*arguments, ranks=0):
    """The words that run pcover, under mpirun if `ranks` is given."""
    words = [PCOVER, *map(str, arguments)]
    if not ranks:
        return words
    # Open MPI's own leaks would fail a sanitized run.
    return ["mpirun", "-q", "-np", str(ranks), "-x", "ASAN_OPTIONS=detect_leaks=0", *words]


class Case(unittest.TestCase):
    """Each test gets an empty `self.folder`, which is pcover's working directory."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="pcover-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def pcover(self, *arguments, code=0, ranks=0, stdin="", env=None):
        """Runs pcover and asserts its exit code."""
        done = subprocess.run(
            command(*arguments, ranks=ranks),
            cwd=self.folder,
            input=stdin,
            env={**os.environ, **(env or {})},
            capture_output=True,
            encoding="utf-8",
            timeout=300,
            check=False,
        )
        self.assertEqual(done.returncode, code, f"{arguments}\n{done.stdout}{done.stderr}")
        return done

    def solve(self, *arguments, **how):
        """The JSON result of `pcover solve`."""
        return json.loads(self.pcover("solve", *arguments, "--json", **how).stdout)
