"""The probability designs by name."""

from sondage.designs.base import Design
from sondage.designs.probability.balanced import Balanced
from sondage.designs.probability.cluster import Cluster
from sondage.designs.probability.compact_strata import CompactStrata
from sondage.designs.probability.covariate_spread import CovariateSpread
from sondage.designs.probability.covariate_strata import CovariateStrata
from sondage.designs.probability.simple_random import SimpleRandom
from sondage.designs.probability.systematic import Systematic
from sondage.designs.probability.three_stage import ThreeStage
from sondage.designs.probability.two_stage import TwoStage

DESIGNS: dict[str, type[Design]] = {
    "simple-random": SimpleRandom,
    "stratified-random": SimpleRandom,
    "compact-strata": CompactStrata,
    "systematic": Systematic,
    "cluster": Cluster,
    "two-stage": TwoStage,
    "three-stage": ThreeStage,
    "balanced": Balanced,
    "covariate-strata": CovariateStrata,
    "covariate-spread": CovariateSpread,
}
