"""The headings that offices, other languages and other tools give to a list's columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from appraisal.sheets.table import Field, Trust

# By public name: English and abbreviations, then Hindi, then French. A bar separates the headings.
_OTHER_NAMES = {
    "village": (
        "settlement|locality|hamlet|revenue village|census village|vill|vill name|name of habitation",
        "ग्राम|गाँव|गांव|ग्राम का नाम|गाँव का नाम|गांव का नाम|ग्राम नाम|नाम|मजरा|टोला|मजरे का नाम|टोले का नाम|बसाहट",
        "localité|nom|nom du village|nom de la localité|hameau",
    ),
    "region": ("state/UT|state/UTs name", "राज्य|राज्य का नाम|प्रदेश", "nom de la région"),
    "crop_change": ("crops grown", "फसल|फसल परिवर्तन", "culture|changement de culture"),
    "notes": ("observations", "टिप्पणी|अभ्युक्ति|कैफियत", "remarques|commentaires"),
    "ht_km": (
        "distance from grid|distance to grid|grid distance|dist from grid|dist to grid|distance from nearest "
        "grid|distance to nearest grid|distance from existing grid|distance from tapping point|MV|"
        "medium-voltage line|11 kV|11 kV HT line",
        "एच.टी.|एच.टी. लाइन|एच.टी. लाईन|एच.टी. लाइन की लंबाई|उच्च दाब लाइन|11 के.वी. लाइन|ग्रिड से दूरी",
        "MT|ligne MT|réseau MT|longueur MT|ligne HTA|ligne moyenne tension|distance au réseau",
    ),
    "lt_km": (
        "LV|low-voltage line|LT AB cable",
        "एल.टी.|एल.टी. लाइन|एल.टी. लाईन|एल.टी. लाइन की लंबाई|निम्न दाब लाइन",
        "BT|ligne BT|réseau BT|longueur BT|ligne basse tension",
    ),
    "transformers_kva": (
        "DT|DT capacity|DTC|DSS|T/F|T/F capacity|transformer rating",
        "ट्रांसफार्मर|ट्रांसफॉर्मर|ट्रान्सफार्मर|ट्रांसफार्मर क्षमता|परिवर्तक",
        "transformateur|transfo|puissance du transformateur",
    ),
    "domestic": (
        "dom connections|domes|DS|DLF|HH connections",
        "घरेलू|घरेलू कनेक्शन|घरेलू संयोजन|घरेलू उपभोक्ता",
        "domestique|abonnés domestiques|ménages raccordés|ménages à raccorder|résidentiel",
    ),
    "agricultural": (
        "ag|agr|agl|agri connections|agril|agric|IP sets|irrigation pumpsets|PTW",
        "कृषि|कृषि कनेक्शन|कृषि संयोजन|कृषि उपभोक्ता|कृषि पंप|पंपसेट|पम्पसेट|निजी नलकूप",
        "agricole|abonnés agricoles|pompes|motopompes",
    ),
    "industrial": (
        "ind|indl|indl connections|indus|indust",
        "औद्योगिक|औद्योगिक कनेक्शन|औद्योगिक संयोजन|औद्योगिक उपभोक्ता|उद्योग",
        "industriel|abonnés industriels",
    ),
    "commercial": (
        "com|comm|coml|comml|comml connections|non-domestic|NDS|NRS",
        "वाणिज्यिक|वाणिज्यिक कनेक्शन|वाणिज्यिक संयोजन|व्यावसायिक|व्यवसायिक|गैर घरेलू|दुकानें",
        "commerces|commerciaux|abonnés commerciaux|boutiques",
    ),
    "acres": (
        "irrig area|ayacut|area to be irrigated|newly irrigated area",
        "सिंचित क्षेत्र|सिंचित क्षेत्रफल|सिंचित भूमि|सिंचित रकबा",
        "superficie irriguée|surface irriguée",
    ),
    "population": (
        "popn|popln|tot pop|total pop|TOT_P|total population person|inhabitants",
        "जनसंख्या|कुल जनसंख्या|आबादी",
        "habitants|nombre d'habitants|population totale",
    ),
    "households": (
        "HH|HHs|No_HH|tot HH|total HH|total HHs",
        "परिवार|कुल परिवार|परिवारों की संख्या",
        "ménages|nombre de ménages|foyers",
    ),
    "cattle": ("bovines", "मवेशी|मवेशियों की संख्या", "bovins"),
    "latitude": ("Y_deg|lat_dd", "अक्षांश", ""),
    "longitude": ("X_deg|lon_dd|long_dd", "देशांतर|देशान्तर", ""),
    "sun_yearly": ("GHI", "", ""),
    "sanctioned_capital_cost": (
        "sanctioned cost|sanctioned amount|sanctioned estimate|amount sanctioned|cost sanctioned",
        "स्वीकृत लागत|स्वीकृत राशि",
        "coût approuvé",
    ),
}
# Read only where no other column gives the input. Each has the key of a warning, if it needs one.
_LAST_RESORTS = {
    "village": ("id|fid|village id|village code|settlement id|cluster id|hab id", ""),
    "acres": ("area|acreage", "input_headings.may_be_whole_area"),
}
_ALSO_LISTED = ("connection_year", "ht_cost_per_km", "lt_cost_per_km", "tariff_domestic", "diesel_price")
# A list may name each village once, and then its habitations.
_PARTS = ("habitation", "habitations", "hab", "hamlet", "hameau", "मजरा", "मजरे", "टोला", "टोले", "बसाहट")


def commonly_listed(fields: Sequence[Field]) -> list[Field]:
    """Those that a list is likely to have a column for, among them the count of each class of customer."""
    by_name = {field.name: field for field in fields}
    counts = [field.name for field in fields if field.unit == "count" and field.dash == "zero"]
    return [
        by_name[name] for name in dict.fromkeys((*_OTHER_NAMES, *counts, *_ALSO_LISTED)) if name in by_name
    ]


def with_other_names(fields: Sequence[Field]) -> list[Field]:
    """The fields, and again under the headings that are less sure to mean them."""
    own, others = [], []
    for field in fields:
        vague, doubt = _LAST_RESORTS.get(field.name, ("", ""))
        last_resorts = tuple(vague.split("|"))
        if field.name == "village":
            field = replace(field, parts=_PARTS)
        own.append(replace(field, aliases=tuple(each for each in field.aliases if each not in last_resorts)))
        if field.name in _OTHER_NAMES:
            names = tuple("|".join(_OTHER_NAMES[field.name]).split("|"))
            others.append(replace(field, aliases=names, trust=Trust.OTHER_NAME))
        if vague:
            others.append(replace(field, aliases=last_resorts, trust=Trust.LAST_RESORT, doubt=doubt))
    return [*own, *others]
