"""Options, job files, help and exit codes."""

import os
import re
import subprocess
import unittest

from harness import PCOVER, ROOT, Case
from samples import path

COMMANDS = ["solve", "check", "info", "convert", "decompose", "generate"]


class Usage(Case):
    def setUp(self):
        super().setUp()
        self.write("path.gr", path(10))

    def refused(self, words, expected, code=2):
        done = self.pcover(*words.split(), code=code)
        self.assertEqual(done.stdout, "")
        self.assertEqual(done.stderr.count("\n"), 1, done.stderr)
        self.assertIn(expected, done.stderr)

    def test_mistakes_are_named(self):
        for words, expected in {
            "": "usage",
            "solve": "INPUT is missing",
            "solve path.gr": "give -k",
            "solve path.gr -k": "-k needs a value",
            "solve path.gr -k --json": "-k needs a value",
            "solve path.gr -k -1": "whole number",
            "solve path.gr -k 1.5": "whole number",
            "solve path.gr -t x": "-t",
            "solve path.gr -k 1 -r -2": "-r",
            "solve path.gr more.gr -k 1": 'unexpected "more.gr"',
            "solve path.gr -t 3 --curve": "--curve needs -k",
            "solve path.gr -k 1 --time-limit soon": "seconds",
            "solve path.gr -k 1 --memory-limit 512": "512M",
            "solve path.gr -k 1 --memory-limit 1X": "512M",
            "solve path.gr -k 1 --td x.td": "--method dp",
            "solve path.gr -k 1 --method explicit": "vertex-cover",
            "solve path.gr -k 1 --json=maybe": "true or false",
            "solve path.gr -k 1 --centers x": "not an option of pcover solve",
            "check path.gr": "--centers",
            "convert path.gr": "OUTPUT",
            "decompose path.gr": "-o FILE",
            "generate grid -o x.gr": "-n",
            "generate blob -n 5 -o x.gr": "blob",
        }.items():
            with self.subTest(words):
                self.refused(words, expected)

    def test_suggestions(self):
        for words, expected in {
            "slove path.gr": "did you mean solve?",
            "--verison": "did you mean --version?",
            "solve path.gr --time-limt 1": "did you mean --time-limit?",
            "solve path.gr --time_limit 1": "did you mean --time-limit?",
            "solve path.gr --timeout 1": "did you mean --time-limit?",
            "solve path.gr --weight w": "did you mean --weights?",
            "solve path.gr --mem 1G": "did you mean --memory-limit?",
            "solve path.gr -K 1": "did you mean -k?",
            "solve path.gr --method implict": "did you mean implicit?",
            "solve path.gr --problem vertexcover": "did you mean vertex-cover?",
            "solve path.gr --zebra": "--help lists",
        }.items():
            with self.subTest(words):
                self.refused(words, expected)

    def test_bad_input_is_one_line_and_code_1(self):
        self.write("bad.gr", "p ds 3 2\n1 2\n2 9\n")
        self.assertRegex(
            self.pcover("solve", "bad.gr", "-k", 1, code=1).stderr, r"^bad.gr:3: .*\n$"
        )
        self.refused("solve absent.gr -k 1", "absent.gr", code=1)

    def test_spellings(self):
        for words in ("-k2 -r2", "-k=2 --radius=2", "--k 2 --radius 2.0", "-k 1 -r 2 -k 2e0"):
            self.assertEqual(self.solve("path.gr", *words.split())["covered"], 10, words)
        self.write("-odd.gr", path(3))
        self.assertIn("cover", self.pcover("solve", "-k", 1, "--", "-odd.gr").stdout)

    def test_standard_input(self):
        self.assertEqual(self.solve("-", "-k", 1, stdin=path(5))["covered"], 3)

    def test_memory_limit_follows_slurm(self):
        limit = self.solve("path.gr", "-k", 1, env={"SLURM_MEM_PER_NODE": "96"})["memory_limit"]
        self.assertEqual(limit, 96 << 20)

    def test_job_file(self):
        (self.folder / "study").mkdir()
        self.write("study/line.gr", path(20))
        self.write("study/fixed one.txt", "1\n")
        self.write(
            "study/a.job",
            "\ufeff# a study\r\ninput = line.gr\r\n\r\nk = 3  # with the fixed one\r\nr=2\r\n"
            'fixed = "fixed one.txt"\r\nTime_Limit = 1h\r\ncurve = false\r\noutput = job.json\r\n',
        )
        self.assertEqual(self.solve("--job", "study/a.job")["covered"], 13)
        self.pcover("check", "--job", "study/a.job", "--centers", "job.json")
        os.remove(self.folder / "job.json")
        result = self.solve("-k", 2, "--job", "study/a.job", "path.gr", "-o", "own.json")
        self.assertEqual((result["covered"], result["total"]), (8, 10))
        self.assertFalse((self.folder / "job.json").exists())

    def test_job_file_mistakes(self):
        for line, expected in {
            "raduis = 2": "a.job:2: unknown option raduis; did you mean radius?",
            "radius 2": "a.job:2: expected name = value",
            "k = many": "a.job:2: -k takes",
            "job = a.job": "a.job:2: job cannot",
        }.items():
            self.write("a.job", f"input = path.gr\n{line}\n")
            self.refused("solve --job a.job", expected)
        self.refused("solve --job absent.job", "absent.job", code=1)

    def test_version(self):
        self.assertRegex(self.pcover("--version").stdout, r"^pcover \d+\.\d+\.\d+\n$")

    def test_every_option_is_in_help_man_page_completion_and_manual(self):
        table = (ROOT / "src/api/option_table.h").read_text()
        names = re.findall(r'X\([A-Z_]+, "([a-z-]{2,})"', table)
        self.assertIn("time-limit", names)
        pages = {
            "help": self.pcover("--help").stdout,
            "man": self.pcover("--man").stdout.replace("\\-", "-"),
            "completion": self.pcover("--completion").stdout,
            "manual": (ROOT / "docs/command-line.md").read_text(),
        }
        for page, text in pages.items():
            self.assertEqual([name for name in names if f"--{name}" not in text], [], page)

    def test_help_of_each_command(self):
        for command in COMMANDS:
            text = self.pcover(command, "--help").stdout
            self.assertEqual(text, self.pcover("help", command).stdout)
            self.assertEqual("--checkpoint" in text, command == "solve")
            self.assertLessEqual(max(map(len, text.splitlines())), 80)

    def test_completion_completes(self):
        self.write("pcover.bash", self.pcover("--completion").stdout)
        for line, expected in {
            "pcover de": "decompose",
            "pcover solve x --time": "--time-limit",
            "pcover solve x --method i": "implicit",
            "pcover generate pl": "planar",
            "pcover info x --check": "",
            "pcover solve x --weights w": "",
        }.items():
            script = f"""source pcover.bash; COMP_WORDS=({line}); COMP_CWORD={line.count(" ")}
                _pcover; echo "${{COMPREPLY[*]}}" """
            reply = subprocess.check_output(["bash", "-c", script], cwd=self.folder, text=True)
            self.assertEqual(reply.strip(), expected, line)

    def test_full_standard_output_is_a_failure(self):
        with open("/dev/full", "w") as full:
            for words in (["solve", "path.gr", "-k", "1"], ["--help"]):
                done = subprocess.run(
                    [PCOVER, *words], cwd=self.folder, stdout=full, stderr=subprocess.PIPE
                )
                self.assertEqual(done.returncode, 1)


if __name__ == "__main__":
    unittest.main()
