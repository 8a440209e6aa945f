import pytest

from appraisal.inputs.blank import blank_workbook
from tests.blank.filling import Filling


@pytest.fixture(scope="session")
def example_content():
    return blank_workbook(example=True)


@pytest.fixture
def example(example_content, tmp_path):
    return Filling(example_content, tmp_path / "example.xlsx")


@pytest.fixture
def untouched(example_content, tmp_path):
    """The example's file as it is handed out."""
    (tmp_path / "example.xlsx").write_bytes(example_content)
    return tmp_path / "example.xlsx"
