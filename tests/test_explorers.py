"""What every explorer does with good and bad input."""

import pytest
from matplotlib import pyplot

from pentagonal_nb import explore


def count_artists(explorer):
    return sum(len(ax.get_children()) for ax in explorer.picture.figure.axes)


@pytest.mark.parametrize("name", explore.__all__)
def test_controls(name):
    figures = pyplot.get_fignums()
    explorer = getattr(explore, name)()
    first, artists = explorer.image.value, count_artists(explorer)
    for key, control in explorer.controls.items():
        explorer.boxes[key].value = str(control.low)
        assert explorer.image.value not in (b"", first)
        assert explorer.sliders[key].value == pytest.approx(control.low)
        for bad in (str(control.high + 1), "abc"):
            explorer.boxes[key].value = bad
            assert control.label in explorer.text and not explorer.image.value
        explorer.buttons.children[-1].click()
        assert explorer.image.value == first
    assert pyplot.get_fignums() == figures
    assert count_artists(explorer) == artists


def test_a_typed_value_survives_the_slider_snapping_to_a_step():
    explorer = explore.bromwich(c=0.305)
    explorer.sliders["c"].value = 0.3
    assert explorer.values["c"] == 0.305
    explorer.sliders["c"].value = -2.2e-16
    assert explorer.boxes["c"].value == "0"


def test_a_first_value_out_of_range_gives_a_message():
    assert explore.bromwich(c=2).text == "c must be from -1.04 to 1.04, not 2"
