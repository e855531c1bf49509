"""Whatever the manual points to is there."""

import re

import pytest

from tests.docs.pages import MANUAL, PAGES, ROOT, page

each_page = pytest.mark.parametrize("each", PAGES, ids=lambda each: each.name)

FOLDERS = "amrbatch|docs|jobs|ops|tests|\\.ci"
PATH = re.compile(rf"(?<![\w/.~-])(?:{FOLDERS})/[\w@*./-]*[\w*/]")
SOURCE_FILE = re.compile(r"[\w/]+\.(?:py|pyx|pxd|pyi|h)")
BUNDLED_JOB = re.compile(r"paper/[\w-]+|[\w-]+\.yaml")
READERS_OWN = {"spacer.py", "spacer.yaml", "job.yaml"}


def relative_links(each):
    for link in each.links():
        if "://" not in link:
            path, _, anchor = link.partition("#")
            yield link, (each.path.parent / path).resolve() if path else each.path, anchor


@each_page
def test_links_and_images_lead_somewhere(each):
    def exists(path, anchor):
        return path.exists() and (not anchor or anchor in page(str(path.relative_to(ROOT))).anchors())

    assert [link for link, path, anchor in relative_links(each) if not exists(path, anchor)] == []


@each_page
def test_named_files_and_jobs_exist(each):
    patterns = [path for span in each.spans() for path in PATH.findall(span)]
    modules = [name for span in each.spans() for name in re.findall(r"python -m (ops[\w.]+)", span)]
    patterns += [f"{name.replace('.', '/')}*" for name in modules]
    for span in set(each.spans()) - READERS_OWN:
        if SOURCE_FILE.fullmatch(span) and not PATH.match(span) and not (ROOT / span).exists():
            patterns += [] if any(ROOT.glob(f"ops/**/{span}")) else [f"amrbatch/**/{span}"]
        elif re.fullmatch(r"(amr|job|text)(/\w+)+/", span) and not PATH.match(span):
            patterns.append(f"amrbatch/{span}")
        elif BUNDLED_JOB.fullmatch(span):
            patterns.append(f"jobs/**/{span.removesuffix('.yaml')}.yaml")
    assert [pattern for pattern in patterns if not any(ROOT.glob(pattern))] == []


def test_the_readme_lists_every_page_once():
    rows = page("README.md").rows("Page")
    listed = [link for row in rows for link in re.findall(r"\]\((.*?)\)", row["Page"])]
    assert sorted(listed) == sorted(each.name for each in MANUAL)


def test_every_image_is_shown():
    shown = {path for each in PAGES for _, path, _ in relative_links(each)}
    assert set(ROOT.glob("docs/images/*")) - shown == set()


def test_every_job_is_named():
    named = " ".join(each.text for each in MANUAL)
    jobs = [path.relative_to(ROOT / "jobs") for path in ROOT.glob("jobs/**/*.yaml")]
    names = [str(job.with_suffix("")) if job.parent.name else job.name for job in jobs]
    assert [name for name in names if name not in named] == []


def test_the_pages_that_other_files_name_exist():
    suffixes = {".py", ".pyx", ".yaml", ".sh", ".service"}
    files = [path for top in ("amrbatch", "jobs", "ops") for path in (ROOT / top).rglob("*")]
    texts = [path.read_text(encoding="utf-8") for path in files if path.suffix in suffixes]
    named = {name for text in texts for name in re.findall(r"docs/[\w-]+\.md", text)}
    assert named
    assert named - {each.name for each in MANUAL} == set()


def test_the_names_in_the_architecture_page_are_in_the_source():
    """It is the one page that speaks of the code's own names, which may change at any time."""
    files = [path for path in ROOT.glob("amrbatch/**/*") if path.suffix in (".py", ".pyx", ".pxd")]
    words = {word for path in files for word in re.findall(r"\w+", path.read_text(encoding="utf-8"))}
    spans = page("docs/architecture.md").spans(but_under=["Build, test and lint"])
    names = [span for span in spans if re.fullmatch(r"[\w.]+", span) and not SOURCE_FILE.fullmatch(span)]
    assert names
    assert [name for name in names if not words.issuperset(name.strip(".").split("."))] == []
