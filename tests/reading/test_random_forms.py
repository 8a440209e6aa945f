"""Random villages, written in random forms, are read back as they were."""

import random

import pytest

from tests.reading.sheets import WORKBOOKS, PerCent, read, write

NAMES = ["Alur", "Totaladoh", "Garla Dine", "कंबालपाडु", "కంబాలపాడు", "NA", "St. Mary's", "Bela, East", "Ward 7"]
# For each heading, how many of the drawn hundredths or ones make one of its unit.
HEADINGS = {
    "village": {"village": 1, "Name of Village": 1, "VILLAGE  NAME": 1},
    "region": {"region": 1, "State": 1},
    "ht_km": {"ht_km": 1, "HT line (km)": 1, "High-tension line in metres": 1000},
    "domestic": {"domestic": 1, "No. of domestic connections": 1},
    "ht_cost_per_km": {"ht_cost_per_km": 1, "Cost of high-tension line (Rs/km)": 1},
    "tariff_domestic": {"tariff_domestic": 1, "Domestic tariff (paise/unit)": 100},
    "om_share": {"om_share": 1, "Upkeep (%)": 100},
    "transformers_kva": {"transformers_kva": 1, "Transformers (kVA)": 1},
}


def draw_village(rng):
    return {
        "village": rng.choice(NAMES),
        "region": rng.choice(["Bihar", "Andhra Pradesh", ""]),
        "ht_km": rng.choice([0, None, rng.randrange(1, 2000) / 100]),
        "domestic": rng.randrange(900),
        "ht_cost_per_km": rng.randrange(100_000, 999_999),
        "tariff_domestic": rng.randrange(10, 900) / 100,
        "om_share": rng.randrange(2, 30) / 100,
        "transformers_kva": rng.choice([(), (63,), (25, 25), (25, 100)]),
    }


def typed(rng, name, value, scale, mark, is_workbook):
    if name == "transformers_kva":
        texts = {(): ["", "nil"], (63,): [63, "63 kVA"], (25, 25): ["2 x 25", "25+25"]}
        return rng.choice(texts.get(value, ["25 kVA + 100 kVA", "25; 100"]))
    if value is None or isinstance(value, str):
        return value and rng.choice([value, f" {value} "])
    number = round(value * scale, 2)
    text = f"{number:g}".replace(".", mark)
    forms = [text, text.translate(str.maketrans("0123456789", "०१२३४५६७८९")), *[number] * is_workbook]
    if value == 0:
        forms += ["-", "Nil"]
    if name == "ht_km":
        forms.append(f"{round(value * 1000)} m")
    if name == "ht_cost_per_km" and mark == ".":
        forms += [f"Rs. {text[0]},{text[1:3]},{text[3:]}/-", f"₹{text}"]
    if name == "om_share":
        forms += [f"{round(value * 100)}%", *[PerCent(value)] * is_workbook]
    return rng.choice(forms)


@pytest.mark.parametrize("seed", range(200))
def test_villages_are_read_back(tmp_path, seed):
    rng = random.Random(seed)
    suffix = rng.choice(["csv", "csv", "tsv", *WORKBOOKS])
    delimiter = "\t" if suffix == "tsv" else rng.choice(",;")
    mark = rng.choice(".,") if delimiter == ";" else "."
    villages = [draw_village(rng) for _ in range(rng.choice([1, 2, 7, 230 if suffix == "csv" else 12]))]
    names = rng.sample(list(HEADINGS), len(HEADINGS))
    headings = {name: rng.choice(list(HEADINGS[name])) for name in names}
    rows = [list(headings.values())] + [
        [
            typed(rng, name, village[name], HEADINGS[name][headings[name]], mark, suffix in WORKBOOKS)
            for name in names
        ]
        for village in villages
    ]
    if rng.random() < 0.5:
        total = {"village": "Total", "domestic": sum(village["domestic"] for village in villages)}
        rows.append([total.get(name) for name in names])
    if rng.random() < 0.5:
        rows = [[number or "Sl. No.", *row] for number, row in enumerate(rows)]
    if rng.random() < 0.3:
        rows.insert(rng.randrange(1, len(rows) + 1), [None] * len(rows[0]))
    if rng.random() < 0.3:
        gap = rng.randrange(len(rows[0]))
        rows = [[*row[:gap], None, *row[gap:]] for row in rows]
    if rng.random() < 0.3:
        rows = [list(row) for row in zip(*rows, strict=True)]
    if rng.random() < 0.5:
        rows = [["Villages proposed for electrification, 1980"], [], *rows]
    if rng.random() < 0.5:
        rows += [[], ["* As surveyed by the field office"]]
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16"])
    reading = read(write(tmp_path, rows, suffix, delimiter=delimiter, encoding=encoding))
    assert reading.values == {name: [village[name] for village in villages] for name in names}
