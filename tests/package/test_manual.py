"""The manual's links lead somewhere, and its worked examples print what it says."""

import re
import unittest

from harness import ROOT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def without_effort(text):
    return re.sub(r"search .*\n", "", text)


class Manual(Case):
    def test_links(self):
        broken = []
        for page in PAGES:
            prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.S)
            links = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
            broken += [(page.name, link) for link in links if not (page.parent / link).exists()]
        self.assertEqual(broken, [])

    def test_readme_lists_every_page(self):
        readme = PAGES[0].read_text()
        self.assertEqual(
            [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme], []
        )

    def test_worked_examples(self):
        (self.folder / "inputs").symlink_to(ROOT / "inputs")
        for page in ("README.md", "docs/outputs.md"):
            example = re.search(
                r"```console\n\$ \S*pcover (.*?)\n(.*?)```", (ROOT / page).read_text(), re.S
            )
            printed = self.pcover(*example[1].split()).stdout
            # Of several optimal sets any may be printed, so the centers are left out.
            self.assertEqual(
                *(without_effort(text).split("\ncenter")[0] for text in (printed, example[2]))
            )


if __name__ == "__main__":
    unittest.main()
