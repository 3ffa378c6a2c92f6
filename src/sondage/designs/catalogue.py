"""The probability designs by name."""

from sondage.designs.balanced import Balanced
from sondage.designs.base import Design
from sondage.designs.cluster import Cluster
from sondage.designs.compact_strata import CompactStrata
from sondage.designs.simple_random import SimpleRandom
from sondage.designs.systematic import Systematic
from sondage.designs.three_stage import ThreeStage
from sondage.designs.two_stage import TwoStage

DESIGNS: dict[str, type[Design]] = {
    "simple-random": SimpleRandom,
    "stratified-random": SimpleRandom,
    "compact-strata": CompactStrata,
    "systematic": Systematic,
    "cluster": Cluster,
    "two-stage": TwoStage,
    "three-stage": ThreeStage,
    "balanced": Balanced,
}
