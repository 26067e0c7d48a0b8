import doctest
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
PAGES = ["python", "python-scenarios", "python-methods", "certificates", "turn-costs", "hardness"]


@pytest.mark.parametrize("page", ["README.md", "crates/msc-py/README.md", *(f"docs/{name}.md" for name in PAGES)])
def test_the_examples_print_what_the_page_says(page, data, tmp_path, monkeypatch):
    shutil.copytree(data, tmp_path / "data", ignore=shutil.ignore_patterns("suite"))
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples)
    assert outcome.failed == 0 < outcome.attempted
