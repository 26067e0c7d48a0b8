import ast
import graphlib
from pathlib import Path

import scancover


def test_the_modules_import_each_other_in_no_circle():
    def imported(path):
        imports = [it for it in ast.walk(ast.parse(path.read_bytes())) if isinstance(it, ast.ImportFrom) and it.level]
        return {it.module or alias.name for it in imports for alias in it.names}

    modules = {path.stem: imported(path) for path in Path(scancover.__file__).parent.glob("*.py")}
    assert list(graphlib.TopologicalSorter(modules).static_order())[-1] == "__init__"
