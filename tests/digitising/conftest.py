import pytest

pytest.register_assert_rewrite("drawn_figures")


@pytest.fixture
def digitise(cli, tmp_path):
    """Runs the command on a file, into the folder `out`, and prints JSON."""

    def run(path, options=""):
        return cli(f"digitise --format json {options} --out", tmp_path / "out", path)

    return run
