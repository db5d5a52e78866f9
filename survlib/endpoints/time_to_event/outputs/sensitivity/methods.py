"""The paragraphs of the methods appendix."""

from survlib.outputs.methods.entry import Entry, Statement
from survlib.wording.language import N_

ENTRIES = (
    Entry(
        N_("Treatment switching"),
        [
            Statement(
                "rpsft",
                N_(
                    "In the rank-preserving structural failure time model, a subject's untreated time is the time off "
                    "the compared treatment plus exp(ψ) times the time on it. The compared arm counts as treated "
                    "throughout. ψ is where the log-rank statistic of the untreated times changes sign, and its limits "
                    "are the outermost values that this test does not reject."
                ),
                sources="robins_tsiatis",
            ),
            Statement(
                "rpsft",
                N_(
                    "Recensoring, where it is used, censors the reference arm's untreated times at the longest "
                    "possible follow-up, multiplied by exp(ψ) if that is below 1. The standard error is the adjusted "
                    "log hazard ratio divided by the log-rank Z as randomised."
                ),
                sources="white_concorde",
            ),
        ],
    ),
    Entry(
        N_("Tipping-point analysis"),
        [
            Statement(
                "tipping_point",
                N_(
                    "Each imputation draws the outcomes of those who left from the Nelson-Aalen curve of a bootstrap "
                    "sample of their arm and stratum, and censors them at the longest possible follow-up. Every factor "
                    "acts on the same draws. The Cox models are pooled by Rubin's rules, and the tipping point is "
                    "found by bisection between 1 and 1,000."
                ),
                sources="lipkovich rubin",
            ),
        ],
    ),
)
