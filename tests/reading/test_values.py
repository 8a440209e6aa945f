import datetime

import pytest

from appraisal.problems import Place, Problems
from appraisal.sheets import match_field, raw_text, read_value
from appraisal.sheets.table import Field, Money
from tests.reading.sheets import FIELD, FIELDS, RUPEES


def value_of(raw, field, unit="", money=RUPEES):
    problems = Problems()
    value = read_value(raw, FIELD.get(field, field), Place("--set"), problems, money=money, unit=unit)
    return value, " ".join(map(str, problems.found))


@pytest.mark.parametrize(
    ("raw", "field", "expected"),
    [
        (" 2.8 ", "ht_km", 2.8),
        ("2,8", "ht_km", 2.8),
        ("1.250", "ht_km", 1.25),
        (".5", "ht_km", 0.5),
        ("1e-2", "ht_km", 0.01),
        ("२.८", "ht_km", 2.8),
        ("౧౨", "domestic", 12),
        ("2800 m", "ht_km", 2.8),
        ("2.8 Kms.", "ht_km", 2.8),
        ("10 miles", "ht_km", 16.09344),
        ("-", "ht_km", 0),
        ("—", "ht_km", 0),
        ("NIL", "domestic", 0),
        ("12 Nos.", "domestic", 12),
        ("1,250", "domestic", 1250),
        ("1.1 lakh", "domestic", 110_000),
        ("1,23,456", "ht_cost_per_km", 123_456),
        ("1,234,567.5", "ht_cost_per_km", 1_234_567.5),
        ("1.234.567,5", "ht_cost_per_km", 1_234_567.5),
        ("21\u00a0900", "ht_cost_per_km", 21_900),
        ("Rs. 21,900/-", "ht_cost_per_km", 21_900),
        ("Rs.50", "ht_cost_per_km", 50),
        ("रु.५०", "ht_cost_per_km", 50),
        ("₹21,900 per km", "ht_cost_per_km", 21_900),
        ("INR 0.02 crore", "ht_cost_per_km", 200_000),
        ("Rs 21.9/m", "ht_cost_per_km", 21_900),
        ("48 paise", "tariff_domestic", 0.48),
        ("48 paise/unit", "tariff_domestic", 0.48),
        ("Rs 480/MWh", "tariff_domestic", 0.48),
        ("Rs 100 per month", "gain", 1200),
        ("−Rs 5", "gain", -5),
        ("(5)", "gain", -5),
        ("Auto", "gain", "auto"),
        ("50 cents", "acres", 0.5),
        ("12%", "om_share", 0.12),
        ("2.3 per cent", "om_share", 0.023),
        ("12% p.a.", "om_share", 0.12),
        (0.12, "om_share", 0.12),
        ("Yes", "metered", 1),
        (False, "metered", 0),
        (1.0, "metered", 1),
        ("25 kVA + 63 kVA", "transformers_kva", (25, 63)),
        ("2 x 25", "transformers_kva", (25, 25)),
        ("2×25kVA+63", "transformers_kva", (25, 25, 63)),
        ("25 x 2", "transformers_kva", (25, 25)),
        ("2 Nos. 25 KVA", "transformers_kva", (25, 25)),
        ("25 kVA - 2 nos", "transformers_kva", (25, 25)),
        ("25, 63 and 100", "transformers_kva", (25, 63, 100)),
        ("0.1 MVA", "transformers_kva", (100,)),
        ("nil", "transformers_kva", ()),
        (0, "transformers_kva", ()),
        (63, "transformers_kva", (63,)),
        ("0.25; 0,75", "build_profile", (0.25, 0.75)),
        ("25% 75%", "build_profile", (0.25, 0.75)),
        ("0.25,0.75", "build_profile", (0.25, 0.75)),
        ("25, 25, 50%", "build_profile", (0.25, 0.25, 0.5)),
        ([0.25, "75%"], "build_profile", (0.25, 0.75)),
        (12.0, "notes", "12"),
        ("  ", "ht_km", None),
        (float("nan"), "ht_km", None),
    ],
)
def test_a_value_is_read(raw, field, expected):
    assert value_of(raw, field) == (expected, "")


@pytest.mark.parametrize(
    ("raw", "field", "cause"),
    [
        (12, "om_share", "12 where 0.12 or 12% is meant"),
        ("120%", "om_share", "100% or less"),
        ("1% per month", "om_share", "cannot be converted"),
        ("1,250", "ht_km", "could be 1250 or 1.25"),
        ("1,2,3", "ht_km", "wrong places"),
        (datetime.date(2024, 5, 2), "ht_km", "date"),
        ("02-May", "ht_km", "date"),
        ("#REF!", "ht_km", "error #REF!"),
        pytest.param("1" * 4001, "ht_km", "too long", id="long"),
        (-1, "ht_km", "0 or more"),
        (2.5, "domestic", "whole number"),
        ("5 acres", "ht_km", "cannot be converted"),
        ("5%", "ht_km", "cannot be converted"),
        ("5 bigha", "acres", "cannot be converted"),
        ("Rs 5/day", "gain", "cannot be converted"),
        ("$300", "ht_cost_per_km", "this appraisal is in INR"),
        ("6 cents", "tariff_domestic", "this appraisal is in INR"),
        ("maybe", "metered", "no or yes"),
        ("-1", "metered", "no or yes"),
        ("0,25,0,75", "build_profile", "25 where 0.25"),
        ("0,25", "build_profile", "one number or several"),
        *((text, "ht_km", "not taken as zero") for text in ("NA", "n/a", "?", "nan")),
        *((raw, "ht_km", "not a finite number") for raw in ("1e400", float("inf"))),
        *(
            (raw, "ht_km", "not a number")
            for raw in (
                "inf",
                "1_000",
                "2-5",
                "1/2",
                "1½",
                "10²",
                "2 5",
                "<5",
                "5 km 100",
                "auto",
                True,
                "--5",
            )
        ),
        *(
            (text, "transformers_kva", "list of ratings")
            for text in ("25,63", "25,100", "25 100", "25 +", "63 x 25", "99999 x 25")
        ),
    ],
)
def test_a_doubtful_value_is_refused_with_its_cause(raw, field, cause):
    value, said = value_of(raw, field)
    assert value is None
    assert cause in said


@pytest.mark.parametrize(
    ("raw", "unit", "own", "expected"),
    [
        (12, "%", "share", 0.12),
        ("0.5%", "%", "share", 0.005),
        (3, "%/year", "share/year", 0.03),
        (1, "ha", "acre", 2.4710538146717),
        (247.10538146717, "Rs/ha/year", "money/acre/year", 100),
        (2, "Rs '000", "money", 2000),
        (5, "Rs crore", "million money", 50),
        (5, "million Rs", "million money", 5),
        (3, "MU", "million kWh", 3),
        (120, "Rs/quintal", "money/kg", 1.2),
        (20, "units per month", "kWh/year", 240),
        (18, "months", "years", 1.5),
        (8, "litres/100 km", "litre/km", 0.08),
        (4, "kg CO2/kWh", "kg CO2/kWh", 4),
        ("500 m", "km", "km", 0.5),
        ("Rs 20", "Rs/month", "money/year", 240),
        ("2 lakh", "Rs/km", "money/km", 200_000),
    ],
)
def test_the_unit_beside_a_value_is_converted(raw, unit, own, expected):
    assert value_of(raw, Field("x", "X", unit=own), unit) == (pytest.approx(expected, rel=1e-12), "")


@pytest.mark.parametrize(
    ("raw", "unit", "own", "cause"),
    [
        (0.12, "%", "share", "could be 0.12% or 12%"),
        (1, "%", "share", "could be 1% or 100%"),
        ("Rs 2.5", "Rs lakh", "money", "its heading"),
        (5, "kW", "kVA", "cannot be converted"),
        (8, "hours/day", "hours/year", "cannot be converted"),
        (5, "Rs/year", "money", "cannot be converted"),
        (5, "furlongs", "km", "not a known unit"),
    ],
)
def test_a_unit_that_does_not_fit_is_refused(raw, unit, own, cause):
    value, said = value_of(raw, Field("x", "X", unit=own), unit)
    assert value is None
    assert cause in said


def test_the_currency_is_the_runs_own():
    dollars = Money("USD", "$")
    assert value_of("6 cents", "tariff_domestic", money=dollars) == (0.06, "")
    assert "in USD" in value_of("Rs 6", "tariff_domestic", money=dollars)[1]


@pytest.mark.parametrize(
    ("heading", "name", "unit"),
    [
        ("HT_KM", "ht_km", ""),
        ("H.T. Line (km)", "ht_km", "km"),
        ("High tension\nline [in metres]", "ht_km", "metres"),
        ("Length of HT line in m", "ht_km", "m"),
        ("HT line (11 kV) (km)", "ht_km", "km"),
        ("ht_m", "ht_km", "m"),
        ("3. HT line, km", "ht_km", "km"),
        ("Name of the Village *", "village", ""),
        ("No. of hectares", "acres", "hectares"),
        ("No. of acres", "acres", ""),
        ("Name of State", "region", ""),
        ("No. of pump sets", "agricultural", ""),
        ("Pumpset (Nos.)", "agricultural", "Nos."),
        ("Upkeep %", "om_share", "%"),
        ("Domestic tariff (paise/unit)", "tariff_domestic", "paise/unit"),
        ("ht_cost_per_m", "ht_cost_per_km", "per m"),
        ("Domestic (existing)", "domestic", "existing"),
    ],
)
def test_a_heading_is_matched(heading, name, unit):
    assert match_field(heading, FIELDS) == (FIELD[name], unit)


@pytest.mark.parametrize(
    "heading", ["Village No.", "Village code", "HT line cost", "ht", "# acres", "km", ""]
)
def test_a_heading_that_is_only_similar_is_not_matched(heading):
    assert match_field(heading, FIELDS) is None


def test_a_label_that_two_fields_share_is_settled_only_by_the_unit():
    used, price = Field("a", "Diesel", unit="litre"), Field("b", "Diesel", unit="money/litre")
    assert match_field("Diesel", [used, price]) is None
    assert match_field("Diesel (Rs/litre)", [used, price]) == (price, "Rs/litre")


def test_raw_text():
    assert [raw_text(raw) for raw in (None, 1.0, 2.5, " a\n b ")] == ["", "1", "2.5", "a b"]
