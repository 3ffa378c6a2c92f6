"""What a table says against its own results must not be passed over."""

import pandas as pd
import pytest

import sondage
from sondage.errors import InputError
from sondage.survey.readings.kin import check_kin

LONG = "id,analyte,result|A,Pb,50|B,Pb,52|A,Zn,9|B,Zn,8"


@pytest.mark.parametrize("name", ["Pb (re-analysis)", "Pb rerun", "PB second go", "Repeat Pb", "Total lead XRF"])
def test_the_substance_with_other_words_is_refused(read, name):
    with pytest.raises(InputError, match="in B may be a result for Pb"):
        check_kin(read(f"{LONG}|B,{name},900", "Pb"), 1.5)
    assert check_kin(read(f"{LONG}|B,{name},900", "Zn"), 1.5) == []


def test_a_column_of_reruns_is_refused_and_a_part_is_told(read):
    with pytest.raises(InputError, match="in B may be a result for Pb"):
        check_kin(read("id,Pb,Pb rerun|A,50,|B,52,900", "Pb"), 1.5)
    (warning,) = check_kin(read(f"{LONG}|B,Pb dissolved,900", "Pb"), 1.5)
    assert "'Pb dissolved' are not counted" in warning
