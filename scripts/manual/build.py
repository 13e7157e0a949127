"""Builds the manual's site from a copy of the checkout, so that links to sources hold in it."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
SOURCE = ROOT / "build/manual/source"

LINK = re.compile(r"\]\(([^)#:\s]+)(#[^)\s]*)?\)")


def copy_checkout() -> None:
    shutil.rmtree(SOURCE, ignore_errors=True)
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(command, cwd=ROOT, text=True).split("\0"):
        if (ROOT / name).is_file():
            (SOURCE / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(ROOT / name, SOURCE / name)


def list_folder(folder: Path) -> None:
    """Gives a folder a page, since a site cannot show the folder itself."""
    if not (folder / "README.md").exists():
        files = sorted(file.relative_to(folder) for file in folder.rglob("*") if file.is_file())
        items = "".join(f"- [{file}]({file})\n" for file in files)
        (folder / "README.md").write_text(f"# {folder.relative_to(SOURCE)}\n\n{items}")


def link_folders_to_lists(page: Path) -> None:
    def replacement(link: re.Match[str]) -> str:
        target = (page.parent / link[1]).resolve()
        if not (target.is_dir() and target.is_relative_to(SOURCE)):
            return link[0]
        list_folder(target)
        return f"]({link[1].rstrip('/')}/README.md)"

    page.write_text(LINK.sub(replacement, page.read_text()))


def navigation(pages: list[Path]) -> list[object]:
    """Every page: in the order of the README's last links to them, and then the others."""
    readme = (SOURCE / "README.md").read_text()
    names = sorted(str(page.relative_to(SOURCE)) for page in pages if page.name != "README.md")
    names.sort(key=lambda name: readme.rfind(f"({name})") % len(readme))
    references = [{"Python": "reference/python.md"}, {"C++ and C": "reference/cpp/annotated.html"}]
    return [{"Overview": "README.md"}, {"Manual": names}, {"Reference": references}]


def main() -> int:
    copy_checkout()
    pages = sorted(SOURCE.rglob("*.md"))
    for page in pages:
        link_folders_to_lists(page)

    (SOURCE / "reference").mkdir()
    (SOURCE / "reference/python.md").write_text("# Python reference\n\n::: clayplane\n")
    doxygen = subprocess.run(["doxygen", HERE / "Doxyfile"], cwd=ROOT, check=False)

    settings = (HERE / "mkdocs.yml").read_text() + f"nav: {json.dumps(navigation(pages))}\n"
    command = [sys.executable, "-m", "mkdocs", "build", "--config-file", "-"]
    mkdocs = subprocess.run(command, input=settings, cwd=HERE, text=True, check=False)
    return doxygen.returncode or mkdocs.returncode


if __name__ == "__main__":
    sys.exit(main())
