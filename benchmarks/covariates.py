"""What covariates gain on real ground, from plan to verdict. Needs the folder `shared` beside the checkout.

python benchmarks/covariates.py [SURVEYS] [WORD ...]     # only the rows that hold each of these words

Each row is a plan for 40 samples, drawn and estimated again and again. A useless covariate is the real one with its
cells shuffled, or in reverse order, which leaves it smooth. Earlier samples are 500 random cells.
"""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from real_grounds import Site

from sondage.errors import InfeasibleError, InputError

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
#: The covariate, what is known of it, and what the case lays down.
ROWS = [
    ("none", "learned", ""),
    ("real", "learned", ""),
    ("real", "learned", "design.type: covariate-spread"),
    ("real", "learned", "design.estimator: regression"),
    ("real", "guessed", ""),
    ("shuffled", "learned", ""),
    ("shuffled", "guessed", ""),
    ("mirrored", "guessed", ""),
]


def main(surveys=1000, *words):
    print("| Ground | Covariate | Design | Predicted SD | Achieved SD | Reported SE | Coverage % | Wrong passes % |")
    for name in ("walker", "cotton", "voorst"):
        with tempfile.TemporaryDirectory() as folder:
            site = Site(DATA, name, Path(folder))
            for covariate, basis, changes in ROWS:
                if not all(word in f"{name} {covariate} {basis} {changes or 'free'}" for word in words):
                    continue
                try:
                    plan = site.plan(covariate, basis, changes)
                except (InfeasibleError, InputError):  # 40 samples do not carry a regression on five classes
                    continue
                found, regression = (
                    site.surveyed(plan, int(surveys)),
                    ", regression" * bool(plan.get("design.regression")),
                )
                print(
                    f"| {name} | {covariate}, {basis} | {plan['design.type']}{regression}{' (given)' * bool(changes)} "
                    f"| {plan['predicted.sd']:.3g} | {found.sd:.3g} | {found.reported:.3g} "
                    f"| {100 * found.coverage:.1f} | {100 * found.wrong_pass:.1f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main(*sys.argv[1:])
