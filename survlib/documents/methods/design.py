"""What an analysis plan lays down: its endpoints and tables, and how its tests decide."""

from survlib.outputs.methods.entry import Entry, Statement
from survlib.wording.language import N_

CHARACTERISTICS = (
    Entry(
        N_("Characteristics"),
        [
            Statement(
                "characteristic",
                N_(
                    "A percentage is of all the subjects in its column, those without a value included. No test is "
                    "made."
                ),
            ),
            Statement("quartiles_sas", N_("Quartiles follow definition 2, the default of SAS."), sources="hyndman"),
            Statement("quartiles_r", N_("Quartiles follow definition 7, the default of R."), sources="hyndman"),
        ],
    ),
)
DECISIONS = (
    Entry(
        N_("Several arms"),
        [
            Statement(
                "several_arms",
                N_(
                    "Each arm is compared with the reference on the subjects of those two arms, with Holm's adjustment."
                ),
                sources="holm",
            )
        ],
    ),
    Entry(
        N_("Non-inferiority"),
        [
            Statement(
                "non_inferiority",
                N_(
                    "The test is Wald's, one-sided, that the hazard ratio lies on the better side of the margin. It "
                    "rejects when the confidence limit at its own level does so too."
                ),
                sources="blackwelder",
                formula="non_inferiority",
                symbols=N_(
                    "The margin is m, β is the log hazard ratio, and the sign is + when fewer events are better."
                ),
            ),
            Statement("superiority", N_("Once non-inferiority is shown, superiority is tested at the same level.")),
        ],
    ),
    Entry(
        N_("Interim looks"),
        [
            Statement("monitoring", N_("The information t is the share of the planned events that the test counts.")),
            Statement(
                "boundaries",
                N_(
                    "The last look spends the alpha that is left. Two-sided boundaries are symmetric, and spend "
                    "half on each side. Estimates and intervals are not adjusted for the looks, unless they say "
                    "so."
                ),
            ),
            Statement(
                "obrien_fleming",
                N_("Spending of the O'Brien-Fleming type keeps most of alpha for the end."),
                sources="lan_demets",
                formula="obrien_fleming",
                symbols=N_("In a spending function, α is the level of one side."),
            ),
            Statement(
                "pocock",
                N_("Spending of the Pocock type gives the looks nearly equal boundaries."),
                sources="lan_demets",
                formula="pocock",
                symbols=N_("In a spending function, α is the level of one side."),
            ),
            Statement(
                "hwang_shih_decani",
                N_("Hwang-Shih-DeCani spending is the later, the lower its γ."),
                sources="hwang",
                formula="hwang_shih_decani",
                symbols=N_("In a spending function, α is the level of one side."),
            ),
            Statement(
                "power",
                N_("Power spending follows the power ρ of the information."),
                sources="kim",
                formula="power",
                symbols=N_("In a spending function, α is the level of one side."),
            ),
            Statement(
                "nominal",
                N_("Nominal levels that the plan fixes for the interim looks are used as given."),
                sources="haybittle",
            ),
            Statement(
                "hr_lower",
                N_(
                    "The repeated interval takes the boundary in place of the normal quantile. The hazard ratio at "
                    "the boundary is approximated from the number of events and the sizes of the arms."
                ),
                sources="jennison",
            ),
            Statement(
                "conditional_power",
                N_(
                    "Conditional power is the chance of crossing the boundary of one further look at the planned "
                    "events, under the present trend or the design's hazard ratio."
                ),
                sources="lan_wittes",
                formula="conditional_power",
                symbols=N_(
                    "That boundary is c, z is the present statistic, and θ the mean that is assumed for the final one."
                ),
            ),
            Statement(
                "spending_time",
                N_(
                    "What a look observed is kept on record, and later data do not change it. Hypotheses are tested at "
                    "the planned looks alone. The correlation between looks comes from the observed events."
                ),
            ),
            Statement(
                "sequential_estimate",
                N_(
                    "After a hypothesis's last look, the adjusted hazard ratio, its interval and its p-value follow "
                    "the stage-wise ordering, at the allocated alpha."
                ),
                sources="tsiatis_rosner",
            ),
            Statement(
                "futility_boundary",
                N_(
                    "The futility boundaries spend beta at the planned events, under the effect at which they meet the "
                    "efficacy boundary at the final look."
                ),
                sources="pampallona",
            ),
            Statement("futile", N_("The futility rule is non-binding, and moves no boundary.")),
        ],
    ),
    Entry(
        N_("Testing strategy"),
        [
            Statement(
                "strategy",
                N_(
                    "Each hypothesis starts with a share of alpha. One that is rejected for benefit passes its "
                    "alpha along the arrows of the graph. The adjusted p-value is the smallest overall alpha at "
                    "which the strategy rejects."
                ),
                sources="bretz",
                formula="graph",
                symbols=N_("When j is rejected, the shares w and the arrows g change as follows."),
            ),
            Statement(
                "strategy_with_looks",
                N_(
                    "Under interim looks, the whole boundary is computed again at the new level, and the repeated "
                    "p-value is the smallest level at which this look crosses."
                ),
                sources="maurer",
            ),
            Statement("look_back", N_("Earlier looks are tested again at the new level.")),
        ],
    ),
    Entry(
        N_("Sensitivity analyses"),
        [
            Statement(
                "sensitivity",
                N_(
                    "Each repeats the primary analysis with the changes that its line names. Its p-value is "
                    "nominal, and decides nothing."
                ),
            )
        ],
    ),
)
