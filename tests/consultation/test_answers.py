import pytest

from sondage.consultation.answers import interpret
from sondage.consultation.naming import fact_named
from sondage.errors import InputError
from sondage.shell.dialogue.terminal import Completions

REGION = "frame: {file: maps/region.geojson}"


@pytest.mark.parametrize(
    ("fact", "typed", "saved"),
    [
        ("aim.purpose", "2", "compliance"),
        ("aim.purpose", "Recon", "reconnaissance"),
        ("aim.purpose", "I don\u2019t know.", "unknown"),
        ("constraints.budget", "", "unknown"),
        ("frame.file", "none", "unknown"),
        ("frame.file", "'./maps/field.geojson' ", "'maps/field.geojson'"),
        ("frame.accessible", "no", "no"),
        ("design.compositing", "none", "none"),
        ("frame.strata_by", "SOIL", "soil"),
        ("frame.width", "4 m", "4 m"),
        ("prior.cv", "10", "10%"),
        ("prior.cv", "0.6", "0.6"),
        ("costs.analysis", "\u20ac 40", "40"),
        ("lake.wind", "SW", "south-west"),
        ("aim.quantity", "volume", "total"),
        ("lake.harbours", "north, south", "[north, south]"),
    ],
)
def test_what_is_saved(dossier, fact, typed, saved):
    assert interpret(dossier(REGION).answers, fact, typed) == saved


@pytest.mark.parametrize(
    ("fact", "typed", "words"),
    [
        ("aim.purpose", "9", "from 1 to 5"),
        ("frame.file", "maps/feld.geojson", "Did you mean 'field.geojson'"),
        ("frame.strata_by", "soyl", "Did you mean 'soil'"),
        ("costs.price_list", "fields-1979", "Did you mean 'fields-1997'"),
        ("prior.cv", "7.5", "write 7.5%"),
        ("constraints.budget", "-5", "above 0"),
    ],
)
def test_what_is_refused(dossier, fact, typed, words):
    with pytest.raises(InputError, match=words):
        interpret(dossier(REGION).answers, fact, typed)


def test_facts_go_by_their_label_or_last_word(dossier):
    case = dossier(REGION).answers
    assert fact_named(case, "budget") == "constraints.budget"
    assert fact_named(case, "the coefficient of variation") == "prior.cv"
    assert fact_named(case, "file") == "frame.file"  # of the two, the one that was answered
    with pytest.raises(InputError, match="constraints.sd or"):
        fact_named(case, "sd")
    with pytest.raises(InputError, match="is a result"):
        fact_named(case, "predicted.sd", givable=True)


def test_completion_goes_on_after_a_command():
    completions = Completions(["why", "why not"], {"why not": ["cluster", "grid"]}.get, ["wet", "dry"])
    assert completions.offer("") == ("", ["wet", "dry"])
    assert completions.offer("w") == ("w", ["wet", "why", "why not"])
    assert completions.offer("why not cl") == ("cl", ["cluster"])
