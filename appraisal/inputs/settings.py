"""Chooses the parameter set, and settles the currency and the look of the reports."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from appraisal.display import Display
from appraisal.inputs.companions import companion_file, companion_folder, set_file
from appraisal.inputs.own_templates import read_templates
from appraisal.inputs.prefilled.record import SETTINGS, Record
from appraisal.inputs.statements import Setting
from appraisal.parameters.currency import in_currency
from appraisal.parameters.loader import CURRENT_SETS, DEFAULT_SET, load_set, locate_set
from appraisal.parameters.values import ParameterSet
from appraisal.problems import Place, Problems, refusal
from appraisal.sheets import Book
from appraisal.version import FILE_FORMAT
from appraisal.wording import Message, message

Settings = Mapping[str, tuple[str, Place]]

ANNEXES = ("formulas", "exit_rules")
_PICTURES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg"}
_LARGEST_LOGO_MB = 5
_LARGEST_LOGO = _LARGEST_LOGO_MB * 1_000_000


def choose_set(
    asked: str | Path | None,
    settings: Settings,
    record: Record,
    book: Book,
    problems: Problems,
    *,
    has_exchange_rate: bool = False,
) -> tuple[ParameterSet, Path, Settings]:
    """The set, its file, and the settings less those that only repeat what the workbook came with."""
    version, place = settings.get("format_version", (str(FILE_FORMAT), Place()))
    if version.removesuffix(".0") not in map(str, range(1, FILE_FORMAT + 1)):
        told = message("input_settings.newer_format", version=version)
        raise refusal(place, told, message("input_settings.newer_format_remedy"))
    if asked is not None:
        path = locate_set(asked)
    elif "parameter_set" in settings:
        path = set_file(*settings["parameter_set"], book)
    else:
        path = locate_set(DEFAULT_SET)
        problems.note(Place(), historical_notice())
    parameters = load_set(path)
    untouched = {
        name: settings[name]
        for name in ("currency", "currency_symbol", "price_year")
        if name in settings and settings[name][0] == record.get(SETTINGS, name)
    }
    own = {name: each for name, each in settings.items() if name not in untouched}
    parameters = _in_users_money(parameters, own, untouched, has_exchange_rate, problems)
    for name, (shown, place) in untouched.items():
        if (used := getattr(parameters, name)) and used != shown:
            told = message("input_prefilled.set_differs", name=name, set=parameters.name, value=used)
            problems.warn(place, told, message("input_prefilled.check_prices"))
    return parameters, path, own


def historical_notice() -> Message:
    """For a run or a new workbook that names no set."""
    return message("prices.historical", set=DEFAULT_SET, current=CURRENT_SETS)


def _in_users_money(
    parameters: ParameterSet,
    settings: Settings,
    untouched: Settings,
    has_exchange_rate: bool,
    problems: Problems,
) -> ParameterSet:
    currency, place = settings.get("currency", (parameters.currency, Place()))
    currency = parameters.currency if currency == parameters.currency_symbol else currency.upper()
    if not re.fullmatch("[A-Z]{3}", currency) and currency != parameters.currency:
        told = message("input_settings.currency_code", currency=currency)
        raise refusal(place, told, message("input_settings.currency_code_remedy"))
    if currency != parameters.currency and has_exchange_rate:
        names = {"set": parameters.name, "quoted": parameters.currency, "currency": currency}
        problems.note(place, message("prices.conversion.carried", **names))
        parameters = _named_as(replace(parameters, quoted_in=parameters.currency), currency)
    elif currency != parameters.currency:
        year, year_place = {**untouched, **settings}.get("price_year", ("", place))
        if not year:
            problems.error(
                place, message("input_settings.no_price_year"), message("input_settings.no_price_year_remedy")
            )
        elif "price_year" in untouched:
            told = message("input_settings.old_price_year", year=year)
            problems.warn(year_place, told, message("input_settings.old_price_year_remedy"))
        problems.note(place, message("prices.conversion.dropped", set=parameters.name, currency=currency))
        parameters = _named_as(replace(in_currency(parameters, currency), price_year=year), currency)
    return replace(
        parameters, currency_symbol=settings.get("currency_symbol", (parameters.currency_symbol,))[0]
    )


def _named_as(parameters: ParameterSet, currency: str) -> ParameterSet:
    locale = "en_IN" if currency == "INR" else "en"
    return replace(parameters, currency=currency, currency_symbol=currency, locale=locale)


def settle(parameters: ParameterSet, settings: Settings, book: Book, problems: Problems) -> Setting:
    texts = {name: text for name, (text, _) in settings.items()}
    logo = settings.get("logo")
    return Setting(
        parameters.name,
        parameters.title,
        parameters.currency,
        Display(parameters.currency_symbol, parameters.locale),
        texts.get("price_year", parameters.price_year),
        parameters.references,
        book.name,
        book.digest,
        texts.get("title", ""),
        texts.get("author", ""),
        _logo(companion_file(*logo, book), logo[1], problems) if logo else None,
        own_templates(settings, book, problems),
        _annexes(*settings["report_annexes"], problems) if "report_annexes" in settings else (),
    )


def own_templates(settings: Settings, book: Book, problems: Problems) -> dict[str, str]:
    named = settings.get("templates")
    return read_templates(companion_folder(*named, book), named[1], problems) if named else {}


def _annexes(text: str, place: Place, problems: Problems) -> tuple[str, ...]:
    named = set(re.findall(r"\w+", re.sub(r"exit[ -]rules", "exit_rules", text.casefold()))) - {"and", "none"}
    if unknown := named - {*ANNEXES, "all", "both"}:
        told = message("input_settings.unknown_annex", name=min(unknown))
        problems.error(place, told, message("input_settings.unknown_annex_remedy"))
    return tuple(each for each in ANNEXES if named & {each, "all", "both"})


def _logo(path: Path, place: Place, problems: Problems) -> tuple[bytes, str] | None:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_LOGO + 1)
    except OSError:
        told = message("input_settings.logo_unread", file=path.name)
        problems.error(place, told, message("input_settings.logo_unread_remedy"))
        return None
    kind = next((kind for mark, kind in _PICTURES.items() if content.startswith(mark)), None)
    if kind is None and path.suffix.casefold() == ".svg" and b"<svg" in content:
        kind = "image/svg+xml"
    if kind is None or len(content) > _LARGEST_LOGO:
        told = message("input_settings.logo_unfit", file=path.name, most=_LARGEST_LOGO_MB)
        problems.error(place, told, message("input_settings.logo_unfit_remedy"))
        return None
    return content, kind
