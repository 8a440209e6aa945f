from datetime import datetime, timedelta

import openpyxl
import pandas as pd
import pytest

from appraisal import InputError
from appraisal.analysis.outages import Promise, find_outages
from appraisal.inputs.meter_log.log import read_logs
from appraisal.output.outage_summary import promise_of
from appraisal.problems import Problems
from tests.helpers import command

START = datetime(2024, 3, 1)
# Day, hour, minutes without power, and the battery's voltage just before.
GAPS = [(1, 8, 10, 12.6), (2, 19, 60, 11.2), (4, 20, 180, 12.5), (6, 22, 360, 11.4)]


def readings(days=20, gaps=GAPS):
    """Every ten minutes, but for the gaps."""
    starts = {START + timedelta(days=day, hours=hour): (minutes, volts) for day, hour, minutes, volts in gaps}
    moment, rows = START, []
    while moment <= START + timedelta(days=days):
        following = moment + timedelta(minutes=10)
        minutes, volts = starts.get(following, (0, 12.8))
        rows.append((moment, volts))
        moment = following + timedelta(minutes=minutes)
    return rows


def write(path, rows, form="%Y-%m-%d %H:%M:%S", heading="timestamp,battery_voltage"):
    lines = [
        heading,
        *(f"{form(moment) if callable(form) else format(moment, form)},{volts}" for moment, volts in rows),
    ]
    (path / "log.csv").write_text("\n".join(lines), encoding="utf-8")
    return path / "log.csv"


def outages(path, order=None, promised=None, volts=None):
    (log,) = read_logs(path, order, Problems())
    return find_outages(log, promise_of(promised), volts)


def test_statistics_by_hand(tmp_path):
    found = outages(write(tmp_path, readings()))
    assert (found.interval_minutes, found.count, found.hours, found.longest_hours) == (10, 3, 10, 6)
    assert found.availability == pytest.approx(1 - 10 / 480)
    assert list(found.bands.values()) == [(1, pytest.approx(30.4375 / 20))] * 3
    # The last outage runs past midnight.
    assert (found.days, found.clear_days) == (21, 17)
    low = found.low_battery
    assert (low.volts, low.is_assumed, low.share_of_outages, low.share_of_time) == (11.5, True, 2 / 3, 0.7)
    assert outages(tmp_path / "log.csv", volts=11.3).low_battery.share_of_outages == 1 / 3


def test_ten_hours_lost_a_month_on_eight_promised_hours_is_four_per_cent(tmp_path):
    found = outages(
        write(
            tmp_path, readings(30, [(3, 19, 300, 12), (9, 23, 180, 12), (12, 16, 240, 12), (15, 8, 240, 12)])
        ),
        promised="18-2",
    )
    assert (found.count, found.hours) == (3, 10)
    assert 1 - found.availability == pytest.approx(10 / 240)


@pytest.mark.parametrize(
    ("form", "heading"),
    [
        ("%d/%m/%Y %H:%M", "Date/Time,Battery (V)"),
        ("%m/%d/%Y %I:%M:%S %p", "Time,Battery voltage"),
        ("%d-%b-%y %H:%M", "Site 4 log\nTime stamp,Vbat"),
        ("%d.%m.%Y,%H:%M", "Date,Time,Battery voltage (V)"),
        ("%Y-%m-%dT%H:%M:%S+05:30", "timestamp,battery_voltage"),
        (lambda moment: int((moment - datetime(1970, 1, 1)).total_seconds()), "timestamp,battery_voltage"),
    ],
)
def test_every_form_gives_the_same(tmp_path, form, heading):
    clean = outages(write(tmp_path, readings()))
    assert outages(write(tmp_path, readings(), form, heading)) == clean


@pytest.mark.parametrize("apart", [False, True])
def test_a_workbook_newest_first(tmp_path, apart):
    book = openpyxl.Workbook()
    book.active.append(["Date", "Time", "Battery voltage"] if apart else ["Timestamp", "Battery voltage"])
    for moment, volts in reversed(readings()):
        book.active.append([moment.date(), moment.time(), volts] if apart else [moment, volts])
    book.save(tmp_path / "log.xlsx")
    assert outages(tmp_path / "log.xlsx") == outages(write(tmp_path, readings()))


def test_day_and_month_are_never_guessed(tmp_path):
    path = write(tmp_path, readings(8), "%d/%m/%Y %H:%M")
    with pytest.raises(InputError, match=r"cell A2: .* could be day first or month first"):
        outages(path)
    assert outages(path, "dmy").last == datetime(2024, 3, 9)
    with pytest.raises(InputError, match="not a date when read month first"):
        outages(write(tmp_path, readings(), "%d/%m/%Y %H:%M"), "mdy")
    with pytest.raises(InputError, match="year of two digits"):
        outages(write(tmp_path, readings(), "%y/%m/%d %H:%M"))


@pytest.mark.parametrize(("days", "message"), [(8, "a month apart"), (20, "Some dates are text")])
def test_dates_that_a_spreadsheet_swapped_are_refused(tmp_path, days, message):
    swapped = [
        m.replace(month=m.day, day=m.month) if m.day <= 12 else f"{m:%d/%m/%Y %H:%M}"
        for m, _ in readings(days)
    ]
    pd.DataFrame({"time": swapped}).to_excel(tmp_path / "log.xlsx", index=False)
    with pytest.raises(InputError, match=message):
        outages(tmp_path / "log.xlsx")


def test_a_change_of_clocks_is_no_outage(tmp_path):
    moments = pd.date_range("2024-03-30", "2024-04-01", freq="10min", tz="Europe/Paris")
    assert (
        outages(write(tmp_path, [(each, 12) for each in moments], pd.Timestamp.isoformat)).availability == 1
    )


def test_meters_are_kept_apart(tmp_path):
    rows = sorted(
        [(moment, "A") for moment, _ in readings()] + [(moment, "B") for moment, _ in readings(gaps=[])]
    )
    logs = read_logs(write(tmp_path, rows, heading="time,Meter ID"), None, Problems())
    assert [(log.meter, find_outages(log, Promise()).count) for log in logs] == [("A", 3), ("B", 0)]


def test_the_command(tmp_path):
    ended = command("outages", write(tmp_path, readings()))
    assert ended.status == 0 and all(
        text in ended.out for text in ("97.92%", "17 of 21", "67% of 3", "is assumed")
    )
    (tmp_path / "bad.csv").write_text("time\n2024-03-01 00:00\nnoon\n2024-02-30 00:20\n")
    ended = command("outages", tmp_path / "bad.csv")
    assert ended.status == 2 and "cell A3" in ended.err and "cell A4" in ended.err


def test_a_reading_without_a_voltage_still_shows_power(tmp_path):
    rows = [(moment, "NaN" if volts == 11.2 else volts) for moment, volts in readings()]
    ended = command("outages", write(tmp_path, rows))
    assert "97.92%" in ended.out and "50% of 2 outages" in ended.out and "no usable battery" in ended.err


def test_a_log_with_no_readings(tmp_path):
    with pytest.raises(InputError, match="no readings"):
        outages(write(tmp_path, []))
