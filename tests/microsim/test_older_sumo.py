"""What an older SUMO cannot write is worked out from what it can, and today's SUMO is the judge."""

import xml.etree.ElementTree as ET

import pytest

from sumo_lwre.microsim import older_sumo

WANTED = "density overlapDensity distance timeLoss"


@pytest.mark.parametrize("version", [(1, 20, 0), (1, 27, 1)])
def test_distance_and_density_are_those_that_todays_sumo_writes(
    tiny_config, tiny_scenario, tool, tmp_path, monkeypatch, version
):
    (tmp_path / "a.xml").write_text('<additional><edgeData id="a" file="new.xml" excludeEmpty="true"/></additional>')
    tool("sumo", "-c", tiny_config, "-a", "a.xml", "-X", "never")
    monkeypatch.setattr(older_sumo, "sumo_version", lambda: version)
    asked = older_sumo.traffic_attributes(WANTED).split()
    assert "distance" not in asked
    assert ("overlapDensity" in asked) == (version > (1, 25))

    old = ET.parse(tmp_path / "new.xml")
    for row in old.iter("edge"):
        if version < (1, 25):
            row.set("density", row.get("overlapDensity"))
        row.attrib = {name: row.get(name) for name in ("id", *asked)}
    old.write(tmp_path / "old.xml")
    older_sumo.complete_traffic(tmp_path / "old.xml", tiny_scenario.roads)

    for name in WANTED.split():
        found, expected = (
            [float(row.get(name)) for row in ET.parse(tmp_path / file).iter("edge")] for file in ("old.xml", "new.xml")
        )
        assert len(found) > 3
        assert found == pytest.approx(expected, rel=0.02)
