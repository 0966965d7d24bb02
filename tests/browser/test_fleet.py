from odmts_core.model.scenario import Scenario
from tests.cases import make_case


def test_the_planners_assumptions_change_the_fleet(app):
    """640 riders on 16 buses are 40 to a bus. A round is 40 minutes and the layover. Their 1,280
    shuttle rides of 2 minutes take 37.9 vehicle hours, or 13 shuttles at a peak of 1.3."""
    stops, names = {"a": 0, "A": 1, "B": 11, "b": 12}, {"A": "</script>", "B": "$5 & $6"}
    case = make_case(stops, "AB", [("a", "b", 640, "low", "")], names=names)
    scenario = Scenario(detour=1, speed=30, shuttle_range=2)
    app.open("Fleet", run=app.workspace.save_drawn(case, scenario, [("A", "B"), ("B", "A")]))
    app.see("Shuttles: an estimate")
    assert [app.figure(label) for label in ("Bus lines", "Buses", "Shuttles")] == ["1", "3", "13"]
    assert "over capacity" not in app.text()

    app.fill("Bus capacity", 30).see("Line 1 is over capacity")
    assert "40.0 riders per bus on </script> → $5 & $6" in app.text()
    app.fill("Layover", 6).fill("Empty running", 50).see("= 19 shuttles")
    assert app.figure("Buses") == "4"
