"""The table of the pairs that each component decides, and the words for a win ratio."""

from collections.abc import Iterator
from math import comb

from survlib.endpoints.composite.outputs import labels_of
from survlib.endpoints.win_ratio.keys import STRATIFIED, WinRatio
from survlib.endpoints.win_ratio.metadata import WinMetadata
from survlib.outputs.chapter import Chapter, Planned
from survlib.outputs.methods.entry import Entry, Statement
from survlib.results.rows import Rows, Value
from survlib.stats.reasons import Reason
from survlib.tables import cells
from survlib.tables.account.files import file_line
from survlib.tables.model import Block, Cell, Table
from survlib.tables.view import View
from survlib.wording.language import N_, _, ngettext

_METHOD = Entry(
    N_("Win ratio"),
    [
        Statement(
            "win_ratio",
            N_(
                "Each subject of the compared arm is paired with each of the reference arm, and the first component "
                "that tells the two apart decides the pair. The win ratio is the pairs won over the pairs lost. Its "
                "variance is that of a two-sample U-statistic, and its limits and its test are on the log scale."
            ),
            sources="pocock_win_ratio bebu_lachin",
        ),
        Statement(
            "wins_by_time",
            N_("On a time to an event, one subject outlasts another who has the event at a strictly earlier time."),
        ),
        Statement("wins_by_count", N_("Repeated events are counted up to the end of the pair's shorter follow-up.")),
        Statement(
            "wins_by_stratum",
            N_("Pairs are formed within strata, and a stratum's pairs are weighted by one over its subjects."),
            sources="dong",
        ),
        Statement(
            "wins_in_subgroups",
            N_("The subgroups' log win ratios are compared by Cochran's Q, with inverse-variance weights."),
        ),
    ],
)
# By the form of a component and its `benefit`: who of a pair wins.
_WINNERS = {
    ("time", "fewer_events"): N_("the later event wins"),
    ("time", "more_events"): N_("the earlier event wins"),
    ("count", "fewer_events"): N_("fewer events win"),
    ("count", "more_events"): N_("more events win"),
    ("response", "fewer_events"): N_("the subject without it wins"),
    ("response", "more_events"): N_("the subject with it wins"),
}


def _with_limits(rows: Rows, name: str) -> dict[str, Value]:
    return {"estimate": rows[name], "lower": rows[f"{name}_lower"], "upper": rows[f"{name}_upper"]}


class WinView(View):
    metadata: WinMetadata

    def counts_name(self) -> str:
        return "N"

    def counts(self, rows: Rows) -> Cell:
        """No count of events, since the share of pairs that stands beside it would be read as its percentage."""
        return cells.count(rows["n"])

    def typical_name(self) -> str:
        return _("Pairs won, %")

    def typical(self, arm: str, with_limits: bool = True) -> Cell:
        """The reference wins a share of its own against each other arm, so with several it has none here."""
        if arm in self.compared:
            share = _with_limits(self.results.model(arm), "won")
        elif len(self.compared) == 1:
            share = _with_limits(self.results.model(self.compared[0]), "lost")
        else:
            return Cell("–")
        style = cells.percent()
        return cells.with_limits(share, style) if with_limits else cells.show(share["estimate"], style)

    def model_name(self, method: str) -> str:
        return _("Stratified win ratio") if method == STRATIFIED else _("Unstratified win ratio")

    def test_name(self, test: str) -> str:
        return _("Wald test of the log win ratio")

    def interaction_test(self) -> str:
        return _("The interaction is tested by Cochran's Q; its p-value is nominal.")


class WinChapter(Chapter):
    settings: WinRatio
    view: WinView

    METHODS = (_METHOD,)

    def outputs(self) -> list[Planned]:
        return [Planned("estimates", {"win_ratio"}, self.pairs), *super().outputs()]

    def _in_order(self) -> dict[str, str]:
        """Each component's label, after its rank."""
        labels = labels_of(self.settings.named).items()
        return {name: f"{rank}. {label}" for rank, (name, label) in enumerate(labels, 1)}

    def _sides(self) -> dict[str, str]:
        """The headings of the compared arm's wins and of its losses, in the order in which the arms are shown."""
        view = self.view
        compared = view.headed(view.compared[0]) if len(view.compared) == 1 else _("Compared arm")
        sides = [("wins", compared), ("losses", view.headed(view.reference))]
        return dict(reversed(sides) if view.arms[0] == view.reference else sides)

    def _pair_rows(self, table: Table, arm: str) -> None:
        view, model, sides = self.view, self.view.results.model(arm), self._sides()
        if not (pairs := model["pairs"].number):
            return
        for name, label in self._in_order().items():
            own = view.rows(view.metadata.effect_model, arm, name)
            table.add(label, *(cells.count_of(own[side], pairs) for side in sides))
        table.add(_("All components"), *(cells.count_of(model[side], pairs) for side in sides), kind="total")
        label = _("Pairs won, weighted by stratum, %") if self.settings.stratified else view.typical_name()
        shares = (_with_limits(model, {"wins": "won", "losses": "lost"}[side]) for side in sides)
        table.add(view.with_ci(label), *(cells.with_limits(share, cells.percent()) for share in shares))

    def _decided_pairs(self) -> Table:
        view = self.view
        sides = [(heading, _("Pairs won, n (%)")) for heading in self._sides().values()]
        columns: list[tuple[str, ...]] = [(_("Component"),), *sides, (_("Comparison"),)]
        table = Table("win_ratio", _("Win ratio, with the pairs decided by each component"), columns, align="centre")
        for arm in view.compared:
            if len(view.compared) > 1:
                table.heading(view.contrast(arm))
            self._pair_rows(table, arm)
            self._statistic_rows(table, arm)
        table.notes += self._notes()
        return table

    def _statistic_rows(self, table: Table, arm: str) -> None:
        view, model = self.view, self.view.results.model(arm)
        found: dict[str, Cell] = {}
        if pairs := model["pairs"].number:
            found[_("Tied pairs, n (%)")] = cells.count_of(model["ties"], pairs)
            found[_("All pairs")] = cells.count(model["pairs"])
        found[view.with_ci(view.effect_name())] = view.effect(arm)
        if view.tested:
            sides = _("p, one-sided") if view.metadata.one_sided else _("p, two-sided")
            found[sides] = view.p(view.results.primary(arm)["p"])
        if view.tested and len(view.compared) > 1:
            found[_("Holm-adjusted p")] = view.primary_p(arm)
        found[view.with_ci(_("Win odds"))] = cells.ratio_with_limits(
            _with_limits(model, "win_odds"), statistic="estimate"
        )
        found[view.with_ci(_("Net benefit, %"))] = cells.difference(_with_limits(model, "net_benefit"), 1, scale=100)
        for label, cell in found.items():
            table.add(label, "", "", cell)

    def _notes(self) -> list[str]:
        view, labels = self.view, labels_of(self.settings.named)
        winners = (
            _("{subject}: {text}", subject=labels[name], text=_(_WINNERS[form, self.settings.named[name].benefit]))
            for name, form in view.metadata.components.items()
        )
        notes = [_("A pair is decided by the first component that tells its two subjects apart.")]
        notes[0] += "".join(f" {winner}." for winner in winners)
        if self.settings.stratified:
            notes.append(_("Pairs are formed within strata. The ratios weight the strata, and the counts do not."))
        notes.append(
            _(
                "The win odds give each arm half of the ties, and above 1 is better. The net benefit is the share of "
                "pairs won less the share lost, and above 0 is better."
            )
        )
        return [*notes, view.methods_note(), _("CI = confidence interval.")]

    def _pooled(self) -> Table:
        view = self.view
        table = view.table_by_arm("win_ratio", _("The components of the win ratio"), _("With an event, n (%)"))
        for name, label in self._in_order().items():
            counts = ((view.rows("components", arm, name)["with_event"], view.size(arm)) for arm in view.arms)
            table.add(label, *(cells.count_of(*count) for count in counts))
        table.notes.append(_("Pairs are formed between arms, so there is no win ratio here."))
        return table

    def pairs(self) -> list[Block]:
        return self.output("win_ratio", self._decided_pairs() if self.view.compared else self._pooled())

    def how_read(self) -> dict[str, str | None]:
        further = [file_line(reading) for role, reading in self.account.other_files.items() if role != "join"]
        return {
            _("Components"): "; ".join(self._in_order().values()),
            _("Further files of the components"): "; ".join(further),
        }

    def uses_strata(self, output: str) -> bool:
        return super().uses_strata(output) and self.settings.stratified

    def topics(self) -> set[str]:
        metadata = self.view.metadata
        if not self.view.compared:
            return super().topics()
        conditions = {
            **{f"wins_by_{form}": True for form in metadata.components.values()},
            "wins_by_stratum": any(each.settings.stratified for each in (self, *self.variants)),
            "wins_in_subgroups": bool(metadata.subgroups),
        }
        return super().topics() | {topic for topic, holds in conditions.items() if holds}

    def _without_a_ratio(self, arm: str) -> Iterator[str]:
        """Where one arm wins no pair, nothing else on the summary would tell of harm."""
        view, model = self.view, self.view.results.model(arm)
        if model["estimate"].note != Reason.NO_WINS or not (model.number("wins") or model.number("losses")):
            return
        benefit = _with_limits(model, "net_benefit")
        text = _(
            "{contrast}: one arm wins no pair, so there is no win ratio. The net benefit, in percent, is {benefit}.",
            contrast=view.contrast(arm),
            benefit=cells.difference(benefit, 1, scale=100).text,
        )
        # If every pair is lost, there are no limits, and the chance of that is one in so many ways to fill the arms.
        sizes = [int(view.size(each)) for each in (arm, view.reference)]
        all_lost = model.number("losses") == model.number("pairs") and comb(sum(sizes), sizes[0]) > 2 / (
            1 - view.confidence
        )
        if all_lost or benefit["upper"].or_nan < 0:
            text = f"{_('The data point to harm from {arm}.', arm=view.arm(arm))} {text}"
        yield text

    def warnings(self) -> list[str]:
        counts = [self.view.results.model(arm).get("without_opponent").number or 0 for arm in self.view.compared]
        alone = ngettext(
            "{n} subject is in a stratum that holds only one arm, and so is in no pair.",
            "{n} subjects are in strata that hold only one arm, and so are in no pair.",
            max(counts, default=0),
        )
        found = [text for arm in self.view.compared for text in self._without_a_ratio(arm)]
        return [*found, alone] if any(counts) else found
