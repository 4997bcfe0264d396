"""Where datasets, schemas and the manual's sources are found."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]


def _is_checkout(folder: Path) -> bool:
    return (folder / "registry/boilbench").is_dir() and (folder / "datasets/_fluids").is_dir()


def installed_root() -> Path:
    """The data that belongs to this code. An editable install's bundled copy goes stale."""
    checkout = _PACKAGE.parents[1]
    return checkout if _is_checkout(checkout) else _PACKAGE / "_bundled"


def workspace() -> Path:
    """Where commands write: the checkout around the working directory, else that directory."""
    here = Path.cwd().resolve()
    return next((folder for folder in (here, *here.parents) if _is_checkout(folder)), here)


def dataset_roots() -> list[Path]:
    """Folders of datasets; an id in a later one hides the same id in an earlier one."""
    if _is_checkout(workspace()):
        return [workspace() / "datasets"]
    return [installed_root() / "datasets", workspace() / "datasets"]
