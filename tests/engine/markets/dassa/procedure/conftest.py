import pytest

from tests.cases import Case


@pytest.fixture
def records(tmp_path):
    """A case with no auction tables at all."""
    case = Case(tmp_path)
    case.tables.clear()
    return case
