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


@pytest.mark.parametrize("column", ["Remark", "Validator comment"])
@pytest.mark.parametrize("remark", ["result invalid; QC failed", "not valid", "not checked; rejected", "Do not use"])
def test_a_remark_that_voids_a_result_is_refused(read, column, remark):
    with pytest.raises(InputError, match="is not to be used"):
        read(f"id,analyte,result,{column}|A,Zn,<5,{remark}|B,Zn,20,")


@pytest.mark.parametrize("remark", ["not rejected", "no QC failure", "valid", "has not been rejected"])
def test_a_denial_voids_nothing(read, remark):
    assert read(f"id,analyte,result,Remark|A,Zn,5,{remark}|B,Zn,20,|B,Pb,1,invalid").numbers.tolist() == [[5], [20]]


@pytest.mark.parametrize("matrix", ["eluate", "Soil leachate", "groundwater", "fish tissue"])
@pytest.mark.parametrize("beside", ["", "|A,Pb,1,soil"])
def test_another_matrix_is_refused(read, matrix, beside):
    text = "id,analyte,result,matrix|A,Zn,5,{0}|B,Zn,20,{0}" + beside
    with pytest.raises(InputError, match="not soil or sediment|kept apart: water"):
        read(text.format(matrix))
    assert read(text.format("fresh water sediment")).numbers.tolist() == [[5], [20]]


def test_a_second_sheet_with_the_same_samples_is_asked_about(tmp_path):
    def workbook(second):
        with pd.ExcelWriter(path := tmp_path / "lab.xlsx") as book:
            first = pd.DataFrame({"sample": ["P1", "P2", "P3"], "Pb": [50, 52, 54]})
            first.to_excel(book, sheet_name="Results", index=False)
            pd.DataFrame(second).to_excel(book, sheet_name="Revised", index=False)
        return path

    path = workbook({"sample": ["P1", "P2", "P3"], "lead": [900, 910, 920]})
    with pytest.raises(InputError, match="same samples: Results, Revised"):
        sondage.estimate(path, "Pb", equal=True)
    assert sondage.estimate(path, "Pb", equal=True, changes=["results.sheet=Revised"]).mean.estimate == pytest.approx(
        910
    )
    path = workbook({"sample": ["Q1", "Q2", "Q3"], "lead": [900, 910, 920]})
    assert sondage.estimate(path, "Pb", equal=True).mean.estimate == pytest.approx(52)


def test_a_derived_compound_is_no_second_analysis(read):
    measured = read("id,analyte,result|A,Heptachlor,5|B,Heptachlor,6|B,Heptachlor epoxide,9", "Heptachlor")
    assert "'Heptachlor epoxide' are not counted" in check_kin(measured, 1.5)[0]
