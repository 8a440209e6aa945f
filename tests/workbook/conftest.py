import pytest

from tests.workbook.examples import GARLA_DINE, india, kenya, present_day, written
from tests.workbook.lender import lenders_programme


@pytest.fixture(scope="session")
def village_file(tmp_path_factory):
    return written(india().village(0), tmp_path_factory.mktemp("workbooks") / "village.xlsx")


@pytest.fixture(scope="session")
def programme_file(tmp_path_factory):
    return written(india(), tmp_path_factory.mktemp("workbooks") / "programme.xlsx")


@pytest.fixture(scope="session")
def present_village_file(tmp_path_factory):
    return written(present_day().village(GARLA_DINE), tmp_path_factory.mktemp("workbooks") / "garla.xlsx")


@pytest.fixture(scope="session")
def present_programme_file(tmp_path_factory):
    return written(present_day(), tmp_path_factory.mktemp("workbooks") / "present.xlsx")


@pytest.fixture(scope="session")
def kenya_village_file(tmp_path_factory):
    return written(kenya().village(0), tmp_path_factory.mktemp("workbooks") / "mnazi.xlsx")


@pytest.fixture(scope="session")
def kenya_programme_file(tmp_path_factory):
    return written(kenya(), tmp_path_factory.mktemp("workbooks") / "kenya.xlsx")


@pytest.fixture(scope="session")
def lender(tmp_path_factory):
    return lenders_programme(tmp_path_factory.mktemp("lender"))


@pytest.fixture(scope="session")
def lender_village_file(lender, tmp_path_factory):
    return written(lender.village(0), tmp_path_factory.mktemp("workbooks") / "near.xlsx")


@pytest.fixture(scope="session")
def lender_programme_file(lender, tmp_path_factory):
    return written(lender, tmp_path_factory.mktemp("workbooks") / "lender.xlsx")
