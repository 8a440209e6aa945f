"""Page one: the recommendation, the figures that carry it, and what could make it wrong."""

from __future__ import annotations

from appraisal.analysis.cautions import ChanceOfLoss, subsidy_finding
from appraisal.analysis.check_first import check_first
from appraisal.analysis.ranking import passes_base_demand
from appraisal.inputs.stale_findings import StalePrices
from appraisal.report.blocks import Block, Bullets, FirstPage, Note, Tile
from appraisal.report.common import remarks, risk, stages
from appraisal.report.tables import Column, Table, numbers, row
from appraisal.report.village import options
from appraisal.report.village.subject import Village
from appraisal.report.wording import paragraph, sign

_MOST_INFERRED = 3


def build(village: Village) -> FirstPage:
    words, say, found = village.words, village.say, village.verdict
    headline, reason = words.tell(found.choice, "headline"), words.tell(found.choice, "reason")
    if found.choice.case == "mixed_prices" and village.appraisal.stale:
        return FirstPage(headline, reason, "loss", blocks=[_stale_prices(village, village.appraisal.stale)])
    if not found.choice.has_option:
        table = options.side_by_side(village) if found.choice.case == "none_eligible" else None
        return FirstPage(headline, reason, "loss", blocks=[village.tell(found.remarks), table])
    checks, five_stages = check_first(village.appraisal), _stages(village)
    indicators = village.focus.indicators
    subsidy = subsidy_finding(village.number(indicators.subsidy), village.number(indicators.investment))
    return FirstPage(
        headline,
        reason,
        "gain" if found.choice.is_gain else "loss",
        _tiles(village),
        [words.tell(each) for each in village.cautions],
        [
            (
                say("village_report.first.why"),
                paragraph(village.tell([village.accounts.main_reason(), found.phase]), _rank(village)),
            ),
            (
                say("village_report.first.alternatives"),
                village.tell([found.runner_up, found.cheapest, found.left_out]),
            ),
            (say("village_report.first.survey"), village.tell([found.survey])),
            (say("verdict.subsidy.heading"), village.tell([subsidy])),
            (say("checking.heading"), village.tell([checks])),
        ],
        [
            Bullets([village.setting.words.tell(each) for each in checks.doubts] if checks else []),
            options.side_by_side(village),
            five_stages,
            _small_print(village, has_stages=bool(five_stages)),
        ],
    )


def remarks_told(village: Village) -> list[str]:
    """The topics of the warnings that page one gives already."""
    service = village.focus.service
    priced_out = [f"check_{service.names.prefix}{key}_priced_out" for key in service.uses]
    return [*(priced_out if village.cautions else ()), *remarks.STALE_PRICES]


def _tiles(village: Village) -> list[Tile]:
    say, focus, choice = village.say, village.focus, village.verdict.choice
    indicators, returns = focus.indicators, focus.full_cost.economic_return
    met = village.number(indicators.demand_met)
    meeting = "village_report.tile.met" if choice.is_served else "village_report.tile.best"
    if passes_base_demand([met]):
        meeting = "village_report.tile.all_met" if choice.is_served else "village_report.tile.best_all_met"
    tiles = [
        Tile(
            say("verdict.tiles.social_npv" if choice.measure.case == "social" else "verdict.tiles.npv"),
            village.words.money(choice.npv.value),
            say(meeting, met=village.words.chance(met), option=focus) if met > 0 else "",
        ),
        Tile(
            say("verdict.tiles.irr"),
            village.text(returns.rate) if village.has(returns.rate) else say("village_report.tile.no_rate"),
            _about_the_return(village),
        ),
        Tile(
            say("verdict.tiles.capital"),
            village.money(indicators.investment),
            say("village_report.tile.customers", count=round(village.number(focus.service.connected))),
        ),
        Tile(
            say("verdict.tiles.subsidy"),
            village.money(indicators.subsidy),
            say("village_report.tile.present_value"),
        ),
    ]
    # A real chance of loss has a sentence in bold instead.
    is_told = any(isinstance(each, ChanceOfLoss) for each in village.cautions)
    if not is_told and village.risk and village.risk.outcomes and risk.uncertain(village, village.risk):
        chance = village.words.chance(village.risk.outcomes[0].chance_negative)
        tiles.append(
            Tile(
                say("verdict.tiles.chance_of_loss"),
                chance,
                say("village_report.tile.draws", count=village.risk.draws),
            )
        )
    return tiles


def _about_the_return(village: Village) -> str:
    returns = village.focus.full_cost.economic_return
    if not village.has(returns.rate):
        return village.text(returns.rate)
    if village.has(returns.other):
        return village.say("village_report.tile.second_rate", rate=village.text(returns.other))
    return village.say("village_report.tile.needed", rate=village.rate)


def _rank(village: Village) -> str:
    appraisal = village.appraisal
    if appraisal.among == 1:
        return ""
    return village.say("village_report.first.rank", rank=appraisal.rank, among=appraisal.among)


def _stages(village: Village) -> Block:
    """Under the study's rules the grid's five stages are the printed ones, whichever option is chosen."""
    say, focus, grid = village.say, village.focus, village.model.grid
    stated, in_full = [village.number(each) for each in grid.stages], village.full_cost_stages(grid)
    differs = any(sign(one - other) for one, other in zip(stated, in_full, strict=True))
    if not differs and not stages.uses_study_ledger(village):
        title = say("village_report.first.stages", option=focus)
        return stages.table(village, village.full_cost_stages(focus), title=title)
    heading = say("village_report.first.at_full_cost", option=focus)
    beside = {} if focus is grid else {heading: village.full_cost_stages(focus)}
    return stages.table(
        village, stated, in_full, title=say("village_report.first.stages", option=grid), beside=beside
    )


def _small_print(village: Village, *, has_stages: bool) -> Note:
    """What a reader of this page alone must know of the inputs."""
    say, npv = village.say, village.focus.full_cost.economic_npv
    inferred = [
        node for node in village.in_use.inputs_behind([npv, *village.focus.stages]) if village.tag(node)
    ]
    named = village.words.listed(
        [say("report_inputs.remarks.named", label=node) for node in inferred], _MOST_INFERRED
    )
    warnings = remarks.warning_count(village, remarks_told(village))
    with_the_stages = village.caveats(village.model.grid.financial.npv) if has_stages else []
    compared = (each.social.npv if has_stages else each.full_cost.economic_npv for each in village.options)
    caveats = dict.fromkeys(text for node in compared for text in village.caveats(node))
    return Note(
        paragraph(
            *(each for each in caveats if each not in with_the_stages),
            say("village_report.first.inferred", count=len(inferred), names=named) if inferred else "",
            say("village_report.first.warnings", count=warnings) if warnings else "",
        )
    )


def _stale_prices(village: Village, stale: StalePrices) -> Table:
    say, words = village.say, village.words
    return Table(
        say("village_report.stale.title"),
        [
            Column(say("village_report.stale.price")),
            numbers(say("report_inputs.value"), 22),
            numbers(say("village_report.stale.year"), 12),
            numbers(village.in_money(say("village_report.stale.effect")), 20),
        ],
        [
            row(words.label(each.node), each.value, each.year, words.digits(each.effect.value))
            for each in stale.prices
        ],
        say("village_report.stale.note", rise=stale.prices[0].rise),
    )
