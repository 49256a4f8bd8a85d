"""Prices one trade with QuantLib. Reads {trade, engine} as JSON, and writes {price, ms, version}.

The time is the median of warm calls of NPV(), with a fresh engine each time, so that nothing is cached.
"""

import json
import statistics
import sys
import time

import QuantLib as ql

TODAY = ql.Date(1, 1, 2025)
# Every maturity compared is a whole number of days in this convention.
DAYS = ql.Actual360()


def curve(rate):
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAYS))


def quote(value):
    return ql.QuoteHandle(ql.SimpleQuote(value))


def per_asset(trade, term, default=None):
    value = trade.get(term, default)
    return value if isinstance(value, list) else [value] * len(trade["spots"])


def assets(trade):
    """The weights are folded into the spots, so every basket is a plain sum."""
    weights = per_asset(trade, "weights", 1 / len(trade["spots"]))
    terms = zip(trade["spots"], weights, per_asset(trade, "dividends", 0), per_asset(trade, "vols"))
    return [
        ql.BlackScholesMertonProcess(
            quote(spot * weight),
            curve(dividend),
            curve(trade["rate"]),
            ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, DAYS)),
        )
        for spot, weight, dividend, vol in terms
    ]


def market(trade):
    rho, count = trade["correlation"], len(trade["spots"])
    if not isinstance(rho, list):
        rho = [[1 if i == j else rho for j in range(count)] for i in range(count)]
    return ql.StochasticProcessArray(assets(trade), ql.Matrix(rho))


def heston(trade):
    parameters = [trade[term] for term in ("v0", "kappa", "theta", "xi", "rho")]
    dividends = curve(trade.get("dividends", 0))
    return ql.HestonModel(ql.HestonProcess(curve(trade["rate"]), dividends, quote(trade["spots"][0]), *parameters))


ENGINES = {
    "MCEuropeanBasket": lambda trade, paths: ql.MCEuropeanBasketEngine(
        market(trade), "lowdiscrepancy", timeSteps=1, requiredSamples=paths, seed=1
    ),
    "MCAmericanBasket": lambda trade, dates, samples: ql.MCAmericanBasketEngine(
        market(trade), "pseudorandom", timeSteps=dates, requiredSamples=samples, antitheticVariate=True, seed=1
    ),
    "Fd2dBlackScholesVanilla": lambda trade, *grid: ql.Fd2dBlackScholesVanillaEngine(
        *assets(trade), trade["correlation"], *grid
    ),
    "FdHestonVanilla": lambda trade, *grid: ql.FdHestonVanillaEngine(heston(trade), *grid),
}


def option(trade):
    payoff = ql.PlainVanillaPayoff(ql.Option.Put if trade["type"] == "put" else ql.Option.Call, trade["strike"])
    expiry = TODAY + round(360 * trade["maturity"])
    is_american = trade.get("exercise") == "american"
    exercise = ql.AmericanExercise(TODAY, expiry) if is_american else ql.EuropeanExercise(expiry)
    if len(trade["spots"]) == 1:
        return ql.VanillaOption(payoff, exercise)
    return ql.BasketOption(ql.AverageBasketPayoff(payoff, ql.Array(len(trade["spots"]), 1.0)), exercise)


def main():
    request = json.load(sys.stdin)
    trade, (name, *settings) = request["trade"], request["engine"]
    ql.Settings.instance().evaluationDate = TODAY
    times = []
    for _ in range(4):
        priced = option(trade)
        priced.setPricingEngine(ENGINES[name](trade, *settings))
        start = time.perf_counter()
        price = priced.NPV()
        times.append(1000 * (time.perf_counter() - start))
    json.dump({"price": price, "ms": statistics.median(times[1:]), "version": ql.__version__}, sys.stdout)


main()
