import pytest

from orchestrator.scenario import InputError, load_scenario


@pytest.fixture
def load(tmp_path):
    def load(content, name="site.yaml"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_scenario(tmp_path / name)

    return load


@pytest.fixture
def refusal(load, tmp_path):
    """The message for a file that must not load, from the file's name on."""

    def refusal(content, name="site.yaml"):
        with pytest.raises(InputError) as refused:
            load(content, name)
        return str(refused.value).removeprefix(f"{tmp_path}/")

    return refusal
