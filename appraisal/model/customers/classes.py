"""The classes of customer, and the inputs that each has."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from appraisal.formula import Input, Unit, phrase
from appraisal.model.structure import ClassKind
from appraisal.model.timing import life
from appraisal.model.units import COUNT, KW, KWH_A_YEAR, MONEY, MONEY_A_YEAR, MONEY_PER_KWH, SHARE

HOURS_A_DAY = 24
TIERS = range(1, 6)
TIER_KWH = tuple(
    Input(
        f"tier{tier}_kwh",
        phrase("Yearly use at tier {tier}", tier=str(tier)),
        Unit("kWh/year", 1),
        "Of the Multi-Tier Framework.",
        scope="run",
    )
    for tier in TIERS
)


@dataclass(frozen=True, eq=False)
class Kit:
    """A stand-alone kit for one customer, such as a solar home system or a solar pump."""

    cost: Input
    life: Input
    upkeep: Input
    kwh: Input
    fee: Input


@dataclass(frozen=True, eq=False)
class CustomerClass:
    key: str
    label: str
    count: Input
    # For lists that give no count.
    per_household: Input
    kwh: Input
    tier: Input
    tariff: Input
    reference_tariff: Input
    tariff_of_set: Input
    displaced_kwh: Input
    displaced_price: Input
    displaced_subsidy: Input
    load: Input
    load_shape: Input
    promised_share: Input
    kit: Kit

    @property
    def noun(self) -> str:
        return in_sentence(self.label)

    def columns(self) -> dict[str, Input]:
        """What a row of the `Customers` sheet may give, by the heading of each column."""
        return {
            "kwh": self.kwh,
            "tier": self.tier,
            "kw": self.load,
            "tariff": self.tariff,
            "reference_tariff": self.reference_tariff,
            "displaced_kwh": self.displaced_kwh,
            "displaced_price": self.displaced_price,
            "displaced_subsidy": self.displaced_subsidy,
            "per_household": self.per_household,
            "load_shape": self.load_shape,
            **{f"standalone_{name}": node for name, node in vars(self.kit).items()},
        }


def in_sentence(label: str) -> str:
    return phrase("{label:lower}", label=label)


def _kit(key: str, noun: str) -> Kit:
    def named(part: str, words: str) -> tuple[str, str]:
        return f"standalone_{part}_{key}", phrase(
            "Kit for one {customers} customer: {part}", customers=noun, part=words
        )

    return Kit(
        Input(*named("cost", "cost"), MONEY, "Optional. A class with no kit is not served by kits."),
        life(*named("life", "life")),
        Input(*named("upkeep", "upkeep"), MONEY_A_YEAR),
        Input(*named("kwh", "yearly output"), KWH_A_YEAR),
        Input(*named("fee", "fee"), MONEY_A_YEAR, "Paid by the customer. Blank means none.", optional=True),
    )


def _declare(key: str, label: str, note: str = "", aliases: tuple[str, ...] = ()) -> CustomerClass:
    noun, is_home = in_sentence(label), key == "domestic"
    buyer = "a home" if is_home else phrase("one {customers} customer", customers=noun)
    return CustomerClass(
        key,
        label,
        count=Input(
            key,
            phrase("{label} connections", label=label),
            COUNT,
            note,
            whole=True,
            scope="village",
            aliases=aliases,
        ),
        per_household=Input(
            f"per_household_{key}",
            phrase("{label} connections for each household", label=label),
            Unit("ratio", 4),
            "Optional. It gives their number, rounded down, where the villages have none stated.",
            maximum=10,
        ),
        kwh=Input(
            f"kwh_{key}",
            phrase("Yearly use of one {customers} connection", customers=noun),
            KWH_A_YEAR,
            "At the reference price, once demand has built up.",
        ),
        tier=Input(
            f"tier_{key}",
            phrase("Tier of {customers} use", customers=noun),
            COUNT,
            "Optional. A tier of the Multi-Tier Framework, 1 to 5, in place of the yearly kWh.",
            minimum=TIERS[0],
            maximum=TIERS[-1],
            whole=True,
            optional=True,
        ),
        tariff=Input(f"tariff_{key}", phrase("{label} tariff", label=label), MONEY_PER_KWH),
        reference_tariff=Input(
            f"reference_tariff_{key}",
            phrase("Reference price of {customers} use", customers=noun),
            MONEY_PER_KWH,
            "The price at which that yearly use was observed or forecast. Blank means the grid's tariff.",
            optional=True,
        ),
        tariff_of_set=Input(
            f"tariff_of_set_{key}",
            phrase("{label} tariff that goes with the set's yearly use", label=label),
            MONEY_PER_KWH,
            "Blank where the use is not the set's.",
            optional=True,
            scope="search",
        ),
        displaced_kwh=Input(
            "displaced_kwh" if is_home else f"displaced_kwh_{key}",
            phrase("Energy that {buyer} buys today", buyer=buyer),
            KWH_A_YEAR,
            "Kerosene, batteries and diesel, as the kWh that would do the same work.",
            optional=True,
            aliases=("displaced_kwh_domestic",) if is_home else (),
        ),
        displaced_price=Input(
            "displaced_price_per_kwh" if is_home else f"displaced_price_{key}",
            phrase("Price of the energy that {buyer} buys today", buyer=buyer),
            MONEY_PER_KWH,
            "Its spending on kerosene, batteries and diesel, over the kWh that would do that work. "
            "Blank means that a kWh is worth only the reference price.",
            optional=True,
            aliases=("displaced_price_domestic",) if is_home else (),
        ),
        displaced_subsidy=Input(
            f"displaced_subsidy_{key}",
            phrase("Subsidy on the energy that {buyer} buys today", buyer=buyer),
            MONEY_PER_KWH,
            "What it costs the economy beyond its price; negative for a tax. Blank means none.",
            minimum=None,
            optional=True,
        ),
        load=Input(f"kw_{key}", phrase("Load of one {customers} connection", customers=noun), KW),
        load_shape=Input(
            f"load_shape_{key}",
            phrase("Daily shape of {customers} load", customers=noun),
            Unit("ratio", 2),
            f"{HOURS_A_DAY} numbers, one for each hour from midnight. Only their proportions count.",
            shape="list",
            scope="run",
        ),
        promised_share=Input(
            f"{key}_promised_share",
            phrase("Share of {customers} demand in the promised hours", customers=noun),
            SHARE,
            scope="search",
        ),
        kit=_kit(key, noun),
    )


DOMESTIC = _declare(
    "domestic",
    "Domestic",
    "Homes that will be connected.",
    ("domestic consumers", "domestic services", "household connections", "residential", "dom"),
)
AGRICULTURAL = _declare(
    "agricultural",
    "Agricultural",
    "Irrigation pumpsets that will be connected.",
    (
        "pumpsets",
        "pump sets",
        "pumps",
        "agricultural pumpsets",
        "agricultural consumers",
        "agriculture",
        "agri",
    ),
)
INDUSTRIAL = _declare(
    "industrial",
    "Industrial",
    "Mills and workshops that will be connected.",
    ("industries", "industry", "industrial consumers", "industrial units"),
)
COMMERCIAL = _declare(
    "commercial",
    "Commercial",
    "Shops and offices that will be connected.",
    ("shops", "commercial consumers", "commercial establishments"),
)
# Those that every run knows.
CLASSES = (DOMESTIC, AGRICULTURAL, INDUSTRIAL, COMMERCIAL)


@cache
def further_class(kind: ClassKind) -> CustomerClass:
    return _declare(kind.key, kind.label, aliases=(kind.label,))


def all_classes(further: tuple[ClassKind, ...]) -> tuple[CustomerClass, ...]:
    return (*CLASSES, *map(further_class, further))


@cache
def option_tariff(option: str, label: str, customers: CustomerClass) -> Input:
    """An option's own price of a kWh."""
    return Input(
        f"{option}_tariff_{customers.key}",
        phrase("{label}: {customers} tariff", label=label, customers=customers.noun),
        MONEY_PER_KWH,
        "Blank means the grid's tariff.",
        optional=True,
    )
