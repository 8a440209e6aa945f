"""Monte Carlo. An input that describes a village is drawn for each; any other takes one draw for all."""

from __future__ import annotations

import math
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from appraisal.analysis.draws import Floats, drawn
from appraisal.analysis.planning.recommendation import Recommendation
from appraisal.analysis.progress import report_progress
from appraisal.analysis.switching import Measure
from appraisal.analysis.village import VillageAppraisal
from appraisal.analysis.what_if import of_options, settled
from appraisal.formula import Evaluation, Input, Node
from appraisal.inputs.run_inputs import RunInputs
from appraisal.inputs.statements import Uncertainty
from appraisal.model.assembly import Model
from appraisal.model.choice import NONE
from appraisal.model.stages.setbacks import risk_draws, risk_seed
from appraisal.model.timing import discount_rate
from appraisal.wording import message

# The rows of a sample: the option's NPV and financial NPV, the grid's economic NPV, and whether the choice
# stands.
_NPV, _FINANCIAL, _GRID, _STANDS = _ROWS = range(4)
PERCENTILES = (5, 25, 50, 75, 95)
# A longer list is worked draw by draw rather than village by village, and with fewer draws.
LONG_LIST, DRAWS_FOR_A_LONG_LIST = 2000, 500
# Nobody asked for the risk that a set's ranges give, so it is kept quick: a list is long sooner, and its
# draws fall with its length.
_LONG_LIST_UNASKED, _VILLAGE_DRAWS_UNASKED, _FEWEST_DRAWS = 50, 1_500_000, 100
_BINS = 30


@dataclass(frozen=True)
class Outcome:
    npv: Node
    base: float
    mean: float
    chance_negative: float
    percentiles: dict[int, float]
    # A histogram, with zero as an edge wherever it lies within the range: the share of draws in each bin.
    edges: Floats
    shares: Floats


@dataclass(frozen=True)
class Risk:
    draws: int
    # Draws of impossible combinations, which are left out of the outcomes.
    discarded: int
    seed: int
    uncertain: tuple[tuple[Input, Uncertainty], ...]
    # The NPV as recommended, then the financial NPV; none if every draw was discarded.
    outcomes: tuple[Outcome, ...]
    # That the recommendation is still the best choice. NaN for a programme, or where a budget made it.
    chance_best: float = math.nan


@dataclass(frozen=True)
class ProgrammeRisk:
    # Of the NPVs summed over all villages.
    total: Risk
    # For each village, the chances that the grid's economic NPV is negative, that the recommended option
    # loses (NaN for a village that is not served), and that the recommendation is still the best choice.
    chance_negative: Floats
    chance_of_loss: Floats
    chance_best: Floats


@dataclass(frozen=True)
class Answers:
    """For some villages: the option whose NPV is drawn, and the recommendation that is tested."""

    drawn: NDArray[np.object_]
    option: NDArray[np.object_]
    runner_up: NDArray[np.object_]
    # NaN where no margin can be followed.
    margin: Floats
    # The years by which a phased budget puts each off.
    delay: Floats

    @classmethod
    def of(cls, found: Recommendation, rows: slice) -> Answers:
        margin = found.margin[rows] * (np.nan if found.decided_by == "budget" else 1)
        return cls(
            found.option[rows],
            found.option[rows],
            found.runner_up[rows],
            margin,
            np.nan_to_num(found.year[rows] - 1),
        )

    def measure(self, model: Model, base: Evaluation) -> Measure:
        """What gives the rows of a sample from an evaluation with drawn inputs."""
        choice = model.choice

        def lead(each: Evaluation) -> Floats:
            return of_options(model, each, self.option) - of_options(model, each, self.runner_up)

        # Where villages are chosen together, the others' choices are held and the margin moves as the NPVs
        # do.
        standing = self.margin - lead(base) if choice.is_searched else base.column(choice.option)

        def rows(each: Evaluation) -> Floats:
            later = (1 + each.column(discount_rate)) ** self.delay
            stands = (
                standing + lead(each) >= 0 if choice.is_searched else each.column(choice.option) == standing
            )
            return np.array(
                [
                    of_options(model, each, self.drawn) / later,
                    of_options(model, each, self.drawn, lambda candidate: candidate.appraisal.financial.npv)
                    / later,
                    each.column(model.grid.economic.npv),
                    stands,
                ]
            )

        # Each draw then works out again only what its inputs reach.
        rows(base)
        return rows


def village_risk(appraisal: VillageAppraisal) -> Risk | None:
    """Of the option that is recommended, or the best one where none is.

    None where no input has a distribution.
    """
    if not appraisal.uncertainties:
        return None
    model, answer, focus = appraisal.model, appraisal.recommended, appraisal.focus
    keys = (np.array([key], dtype=object) for key in (focus.key, answer.option, answer.runner_up))
    margin = math.nan if answer.decided_by == "budget" else answer.margin
    answers = Answers(
        next(keys), next(keys), next(keys), np.array([margin]), np.array([(answer.year or 1) - 1.0])
    )
    evaluation = settled(model, appraisal.evaluation)
    measure = answers.measure(model, evaluation)
    samples = _village_samples(evaluation, appraisal.uncertainties, appraisal.position, measure)
    npvs = [appraisal.built(node) for node in (model.choice.candidates[focus.key].npv, focus.financial.npv)]
    risk = _risk(evaluation, appraisal.uncertainties, samples, npvs, measure(evaluation)[:_GRID, 0].tolist())
    return replace(risk, chance_best=math.nan if math.isnan(margin) else _chances(samples)[2])


def programme_risk(inputs: RunInputs, found: Recommendation) -> ProgrammeRisk | None:
    """With every village's option held."""
    if not inputs.uncertainties:
        return None
    longest = _LONG_LIST_UNASKED if _is_unasked(inputs) else LONG_LIST
    work = _by_draw if len(inputs.villages) > longest else _by_village
    samples, bases, (negative, of_loss, best) = work(inputs, found)
    npvs = [inputs.model.recommended.npv, inputs.model.recommended.financial_npv]
    return ProgrammeRisk(
        _risk(
            inputs.evaluation,
            inputs.uncertainties,
            samples,
            npvs,
            [found.total.npv, float(bases[_FINANCIAL])],
        ),
        negative,
        np.where((found.option == NONE) | (found.option == ""), np.nan, of_loss),
        np.where(np.isnan(Answers.of(found, slice(None)).margin), np.nan, best),
    )


def _is_unasked(inputs: RunInputs) -> bool:
    origin = inputs.origin(risk_draws, 0)
    return all(each.from_set for each in inputs.uncertainties.values()) and not (origin and origin.by_user)


def _events(samples: Floats) -> NDArray[np.bool_]:
    """Whether the grid loses, the option loses, and the choice stands."""
    return np.array([samples[_GRID] < 0, samples[_NPV] < 0, samples[_STANDS] == 1])


def _chances(samples: Floats) -> list[float]:
    kept = samples[:, ~np.isnan(samples[_NPV])]
    chances: list[float] = _events(kept).mean(axis=1).tolist() if kept.size else [math.nan] * 3
    return chances


def _stream(evaluation: Evaluation, node: Input, *more: int) -> np.random.Generator:
    # By name, so that adding a distribution leaves the draws of the others as they were.
    return np.random.default_rng([int(evaluation.number(risk_seed)), zlib.crc32(node.name.encode()), *more])


def _uncertain(evaluation: Evaluation, spreads: Mapping[str, Uncertainty]) -> list[tuple[Input, Uncertainty]]:
    """In order of calculation, so that a derived figure is drawn around its value in the same draw."""
    graph = evaluation.graph
    by_key = {node.key: node for node in graph.inputs.values() if node.key in spreads}
    return [(by_key[name], spreads[name]) for name in graph.nodes if name in by_key]


def _sample(
    evaluation: Evaluation,
    spreads: Mapping[str, Uncertainty],
    quantiles: Callable[[Input], Floats],
    measure: Measure,
) -> Floats:
    """Where the inputs drawn are impossible together, all are NaN."""
    uncertain = _uncertain(evaluation, spreads)
    pending: dict[str, Floats] = {}
    for node, spread in uncertain:
        if node.adopts:
            evaluation, pending = evaluation.changed(pending), {}
        pending[node.name] = drawn(node, spread, evaluation.value(node.key)[:, 0], quantiles(node))
    evaluation = evaluation.changed(pending)
    samples = measure(evaluation)
    names = {node.name for node, _ in uncertain}
    for check in evaluation.graph.checks:
        if check.severity == "error" and names & evaluation.graph.upstream(check):
            samples[:, evaluation.column(check) == 1] = np.nan
    samples[:, np.isnan(samples).any(axis=0)] = np.nan
    return samples


def _village_samples(
    evaluation: Evaluation, spreads: Mapping[str, Uncertainty], position: int, measure: Measure
) -> Floats:
    draws = int(evaluation.number(risk_draws))

    def quantiles(node: Input) -> Floats:
        return _stream(evaluation, node, *([position + 1] if node.scope == "village" else [])).random(draws)

    return _sample(evaluation, spreads, quantiles, measure)


def _by_village(inputs: RunInputs, found: Recommendation) -> tuple[Floats, Floats, Floats]:
    """The samples and the figures as appraised, both added up, and each village's chances."""
    total, bases, chances = np.zeros((len(_ROWS), 1)), np.zeros(len(_ROWS)), []
    for row in range(len(inputs.villages)):
        evaluation = settled(inputs.model, inputs.evaluation.alone(row))
        measure = Answers.of(found, slice(row, row + 1)).measure(inputs.model, evaluation)
        samples = _village_samples(evaluation, inputs.uncertainties, row, measure)
        total, bases = total + samples, bases + measure(evaluation)[:, 0]
        chances.append(_chances(samples))
    return total, bases, np.array(chances).T


def _by_draw(inputs: RunInputs, found: Recommendation) -> tuple[Floats, Floats, Floats]:
    draws = min(DRAWS_FOR_A_LONG_LIST, int(inputs.evaluation.number(risk_draws)))
    if _is_unasked(inputs):
        draws = min(draws, max(_FEWEST_DRAWS, _VILLAGE_DRAWS_UNASKED // len(inputs.villages)))
    nodes = [node for node, _ in _uncertain(inputs.evaluation, inputs.uncertainties)]
    shared = {node.name: _stream(inputs.evaluation, node).random(draws) for node in nodes}
    total, bases = np.zeros((len(_ROWS), draws)), np.zeros(len(_ROWS))
    events, kept = np.zeros((3, len(inputs.villages))), np.zeros(len(inputs.villages))
    for block in inputs.blocks():
        evaluation = settled(inputs.model, inputs.evaluation.select(block))
        measure = Answers.of(found, block).measure(inputs.model, evaluation)
        bases += measure(evaluation).sum(axis=1)
        own = {
            node.name: _stream(evaluation, node, 0, block.start + 1)
            for node in nodes
            if node.scope == "village"
        }
        for draw in range(draws):
            report_progress(
                message("terminal.step.drawing"),
                block.start + evaluation.rows * draw / draws,
                len(inputs.villages),
            )
            quantiles = {name: each[draw : draw + 1] for name, each in shared.items()}
            quantiles |= {name: stream.random(evaluation.rows) for name, stream in own.items()}
            samples = _sample(evaluation, inputs.uncertainties, _by_name(quantiles), measure)
            total[:, draw] += samples.sum(axis=1)
            events[:, block] += _events(samples)
            kept[block] += ~np.isnan(samples[_NPV])
    return total, bases, events / np.where(kept, kept, np.nan)


def _by_name(quantiles: Mapping[str, Floats]) -> Callable[[Input], Floats]:
    return lambda node: quantiles[node.name]


def _risk(
    evaluation: Evaluation,
    spreads: Mapping[str, Uncertainty],
    samples: Floats,
    npvs: Sequence[Node],
    bases: list[float],
) -> Risk:
    kept = samples[:, ~np.isnan(samples[0])]
    outcomes = [
        _outcome(npv, base, row) for npv, base, row in zip(npvs, bases, kept[:_GRID], strict=True) if len(row)
    ]
    return Risk(
        samples.shape[1],
        samples.shape[1] - kept.shape[1],
        int(evaluation.number(risk_seed)),
        tuple(_uncertain(evaluation, spreads)),
        tuple(outcomes),
    )


def _outcome(npv: Node, base: float, sample: NDArray[np.float64]) -> Outcome:
    width = max(float(np.ptp(sample)) / _BINS, abs(float(sample[0])) * 1e-6, 1e-6)
    edges = np.arange(np.floor(sample.min() / width), np.floor(sample.max() / width) + 2) * width
    counts = np.histogram(np.clip(sample, edges[0], edges[-1]), edges)[0]
    percentiles = dict(zip(PERCENTILES, map(float, np.percentile(sample, PERCENTILES)), strict=True))
    return Outcome(
        npv, base, float(sample.mean()), float((sample < 0).mean()), percentiles, edges, counts / len(sample)
    )
