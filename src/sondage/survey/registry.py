"""The procedures that rules call by name."""

from __future__ import annotations

from sondage.survey.analysis import procedures as analysis
from sondage.survey.estimation import procedures as estimation
from sondage.survey.mapping import procedures as mapping
from sondage.survey.planning import procedures as planning
from sondage.survey.prior import procedures as prior
from sondage.survey.site import procedures as site

PROCEDURES = {
    procedure.name: procedure
    for step in (site, prior, analysis, planning, mapping, estimation)
    for procedure in step.PROCEDURES
}
