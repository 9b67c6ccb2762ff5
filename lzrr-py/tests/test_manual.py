"""The manual, the notebook, the docstrings and the stub tell the truth."""

import ast
import doctest
import inspect
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import lzrr
from lzrr import _native

PACKAGE = Path(__file__).resolve().parent.parent


@pytest.mark.parametrize(
    "page", ["README.md", "../docs/reference/python.md", "../docs/guide/tutorial.md"]
)
def test_the_snippets_of_a_page(page):
    results = doctest.testfile(str(PACKAGE / page), module_relative=False, encoding="utf-8")
    assert results.attempted > 0
    assert results.failed == 0


def test_the_snippet_of_the_package():
    assert doctest.testmod(lzrr).failed == 0


def test_the_notebook():
    notebook = nbformat.read(PACKAGE / "examples/own_parser.ipynb", as_version=4)
    NotebookClient(notebook, timeout=600).execute()
    shown = [it.get("data", {}) for cell in notebook.cells for it in cell.get("outputs", [])]
    assert {"image/svg+xml", "image/png", "text/html"} <= {kind for it in shown for kind in it}
    assert any(it.get("text/plain", "").startswith("refuted") for it in shown)


@pytest.mark.parametrize("name", sorted({*lzrr.__all__, "count", "list"} - {"Phrase"}))
def test_everything_public_has_a_docstring(name):
    item = getattr(lzrr, name)
    members = vars(item).items() if inspect.isclass(item) else []
    assert item.__doc__
    assert [key for key, it in members if not key.startswith("_") and not it.__doc__] == []


def test_the_stub_has_the_names_and_the_parameters_of_the_compiled_module():
    def check(body, owner):
        for node in body:
            if isinstance(node, ast.ClassDef):
                check(node.body, getattr(owner, node.name))
            elif isinstance(node, ast.FunctionDef) and not node.name.startswith("_"):
                real = getattr(owner, node.name)
                if callable(real):
                    assert [it.arg for it in node.args.args] == [
                        *inspect.signature(real).parameters
                    ]
        declared = {getattr(node, "name", None) or ast.unparse(node).split(":")[0] for node in body}
        assert {name for name in vars(owner) if not name.startswith("_")} <= declared

    folder = Path(lzrr.__file__).parent
    check(ast.parse((folder / "_native.pyi").read_text()).body, _native)
    assert (folder / "py.typed").exists()
