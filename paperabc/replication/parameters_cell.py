"""Which names a notebook sets as its parameters, read from the source of the cells that have run."""

import ast
from collections.abc import Sequence

_INJECTED = "# Parameters\n"  # how papermill begins the cell that it adds
_IN_EVERY_CELL = {"scale", "output_dir"}


def names_set(sources: Sequence[str]) -> list[str]:
    """The names in the parameters cell and in papermill's. Of a cell that ran twice, the last run counts."""
    injected = [source for source in sources if source.startswith(_INJECTED)]
    own = [source for source in sources if source not in injected and {*_settings(source)} >= _IN_EVERY_CELL]
    names = [name for source in own[-1:] + injected[-1:] for name in _settings(source)]
    return [name for name in names if not name.lower().startswith(("_", "papermill"))]


def _settings(source: str) -> list[str]:
    """The names that a cell assigns."""
    try:
        statements = ast.parse(source).body
    except SyntaxError:
        return []
    targets: list[ast.expr] = []
    for statement in statements:
        if isinstance(statement, ast.Assign):
            targets += statement.targets
        elif isinstance(statement, ast.AnnAssign):
            targets.append(statement.target)
    names = (node for target in targets for node in ast.walk(target) if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, ast.Store)]
