"""The job scripts, against the sbatch on PATH. The scratch folder must be visible on the nodes."""

import csv
import importlib.util
import json
import os
import shutil
import subprocess
import sys
import unittest

from hard_case import ENDLESS, hard_sets, wait_for
from harness import PCOVER, ROOT, Case

SAMPLE = ROOT / "inputs" / "planar.gr"
SCRIPTS = ROOT / "slurm"


def cluster_answers():
    try:
        subprocess.run(["sinfo"], capture_output=True, timeout=5, check=True)
    except (OSError, subprocess.SubprocessError):
        return False
    return shutil.which("sbatch")


class Jobs(Case):
    def slurm(self, *words, **env):
        return subprocess.check_output(
            list(map(str, words)),
            cwd=self.folder,
            env={**os.environ, "PCOVER": PCOVER, "ASAN_OPTIONS": "detect_leaks=0", **env},
            text=True,
        ).strip()

    def submit(self, *words, sbatch="sbatch", **env):
        job = self.slurm(sbatch, "--parsable", "-t", 30, "-o", "log", *words, **env).split(";")[0]
        self.addCleanup(subprocess.run, ["scancel", "-Q", job], check=False)
        return job

    def state(self, job):
        return self.slurm("squeue", "-h", "-j", job, "-o", "%T")

    def finish(self, job):
        wait_for(lambda: not self.state(job), 400)
        return self.read("log")

    def endless(self, *options, **env):
        """Returns once the search has been saved."""
        text, case = hard_sets(ENDLESS)
        case = [self.write("hard.sets", text), *case, "--checkpoint-every", 0.2, "-o", "r.json"]
        job = self.submit(*options, SCRIPTS / "solve.sbatch", *case, **env)
        wait_for(lambda: list(self.folder.glob("pcover-*.h5")))
        return job

    def test_a_signal_a_requeue_and_a_resume_on_two_nodes(self):
        job = self.endless("-N", 2, "-n", 3, PCOVER_REQUEUES="1")
        self.slurm("scancel", "--batch", "--signal=USR1", job)
        wait_for(lambda: self.state(job) == "PENDING")
        first = json.loads(self.read("r.json"))
        self.assertEqual((first["status"], first["ranks"], first["resumed"]), ("limit", 3, False))
        (checkpoint,) = self.folder.glob("pcover-*.h5")
        saved = checkpoint.stat().st_mtime_ns
        wait_for(lambda: checkpoint.stat().st_mtime_ns != saved, 400)
        self.slurm("scancel", "--batch", "--signal=USR1", job)
        self.assertIn("unsolved after 1 requeues", self.finish(job))
        second = json.loads(self.read("r.json"))
        self.assertTrue(second["resumed"])
        self.assertLessEqual(second["bound"], first["bound"])

    def test_a_cancelled_job_stays_cancelled(self):
        job = self.endless("-n", 1)
        self.slurm("scancel", job)
        self.assertNotIn("requeueing", self.finish(job))

    def test_a_job_file_under_mpirun_keeps_its_checkpoint(self):
        self.write("my case.job", f"input = {SAMPLE}\nr = 2\nk = 20\ncheckpoint = mine.h5\n")
        words = ["-N", 2, "-n", 2, SCRIPTS / "solve.sbatch", "--job", "my case.job"]
        log = self.finish(self.submit(*words, sbatch=SCRIPTS / "submit", PCOVER_LAUNCHER="mpirun"))
        self.assertRegex(log, r"optimal: 20 centers cover 286 (.|\n)* on 2 ranks")
        self.assertEqual([path.name for path in self.folder.glob("*.h5")], ["mine.h5"])

    def test_bad_input_fails_the_job(self):
        job = self.submit("-n", 2, SCRIPTS / "solve.sbatch", "missing.gr", "-k", 1)
        self.assertEqual(self.finish(job).count("missing.gr: "), 1)
        self.assertIn("ExitCode=1:0", self.slurm("scontrol", "show", "job", job))

    def test_a_sweep_solves_every_pair(self):
        self.finish(self.submit("--array=0-3", SCRIPTS / "sweep.sbatch", "2,3", "1,2", SAMPLE))
        for k, r in ((2, 1), (3, 1), (2, 2), (3, 2)):
            found = json.loads(self.read(f"sweep-k{k}-r{r}.json"))["objective"]
            self.assertEqual(found, self.solve(SAMPLE, "-k", k, "-r", r)["objective"])

    def test_srun_without_mpi_is_explained(self):
        job = self.submit("-n", 3, "--wrap", f"srun --mpi=none '{PCOVER}' solve '{SAMPLE}' -k 2")
        self.assertEqual(self.finish(job).count("3 independent copies"), 1)

    @unittest.skipUnless(
        all(map(importlib.util.find_spec, ["h5py", "matplotlib"])), "needs h5py and matplotlib"
    )
    def test_a_weak_scaling_study(self):
        study = ["--generate", "planar -n {400}", "--", "-k", "{4}"]
        log = self.finish(self.submit("-N", 2, "-n", 2, SCRIPTS / "scaling.sbatch", *study))
        self.assertTrue((self.folder / "scaling" / "use.svg").exists(), log)
        rows = csv.DictReader(self.read("scaling/scaling.csv").splitlines())
        self.assertEqual([row["ranks"] for row in rows], ["1", "2"])


if __name__ == "__main__":
    if not cluster_answers():
        print("skipped: no sbatch on PATH, or no cluster behind it")
        sys.exit(77)
    unittest.main()
