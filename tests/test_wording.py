import math

from odmts_core import Scenario, wording


def test_money_shows_cents_only_on_small_amounts():
    shown = [wording.money(amount, Scenario()) for amount in (2565.4, 2.5, 0, -1200, math.nan)]
    assert shown == ["$2,565", "$2.50", "$0", "−$1,200", "–"]
    assert wording.money(300, Scenario(currency="CHF")) == "CHF 300"


def test_durations_take_the_unit_that_fits():
    shown = [wording.duration(seconds) for seconds in (0.31, 45, 534, -90, 9000, 1_558_374)]
    assert shown == ["0.3 s", "45 s", "8.9 min", "−1.5 min", "2.5 h", "433 h"]


def test_distances_and_counts():
    assert wording.distance(3.24, Scenario(unit="km")) == "3.2 km"
    assert wording.distance(math.inf, Scenario()) == "no limit"
    assert [wording.count(riders) for riders in (2608.2, 0.3, -0.001)] == ["2,608", "0.3", "0"]
    assert (wording.counted(1, "leg"), wording.counted(4, "leg")) == ("1 leg", "4 legs")
