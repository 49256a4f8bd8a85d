"""Prices one lognormal asset with QuantLib's best engines. Reads {trade, engine} as JSON, and writes {price, ms, version}.

The time is the median of warm calls of NPV() alone. Setting the engine before each one makes it compute afresh.
"""

import json
import statistics
import sys
import time

import QuantLib as ql

TODAY = ql.Date(1, 1, 2025)
DAYS = ql.Actual365Fixed()
SECONDS = 1


def date(years):
    return TODAY + round(365 * years)


def process(trade):
    def curve(rate):
        return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAYS))

    spot = ql.QuoteHandle(ql.SimpleQuote(trade["spots"][0]))
    vol = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), trade["vols"], DAYS))
    return ql.BlackScholesMertonProcess(spot, curve(trade.get("dividends", 0)), curve(trade["rate"]), vol)


ENGINES = {
    "QdFpAmerican": lambda market, scheme: ql.QdFpAmericanEngine(market, getattr(ql.QdFpAmericanEngine, scheme)()),
    "AnalyticBarrier": ql.AnalyticBarrierEngine,
    "FdBlackScholesVanilla": ql.FdBlackScholesVanillaEngine,
}
BARRIERS = {
    "down-out": ql.Barrier.DownOut,
    "down-in": ql.Barrier.DownIn,
    "up-out": ql.Barrier.UpOut,
    "up-in": ql.Barrier.UpIn,
}


def option(trade):
    payoff = ql.PlainVanillaPayoff(ql.Option.Put if trade["type"] == "put" else ql.Option.Call, trade["strike"])
    expiry = date(trade["maturity"])
    is_american = trade.get("exercise") == "american"
    exercise = ql.AmericanExercise(TODAY, expiry) if is_american else ql.EuropeanExercise(expiry)
    if "barrier" in trade:
        return ql.BarrierOption(BARRIERS[trade["barrierType"]], trade["barrier"], 0, payoff, exercise)
    if "cashDividends" in trade:
        times, amounts = zip(*trade["cashDividends"])
        return ql.DividendVanillaOption(payoff, exercise, [date(years) for years in times], amounts)
    return ql.VanillaOption(payoff, exercise)


def main():
    request = json.load(sys.stdin)
    trade, (name, *settings) = request["trade"], request["engine"]
    ql.Settings.instance().evaluationDate = TODAY
    priced, engine = option(trade), ENGINES[name](process(trade), *settings)
    times = []
    end = time.perf_counter() + SECONDS
    while len(times) < 4 or time.perf_counter() < end:
        priced.setPricingEngine(engine)
        start = time.perf_counter()
        price = priced.NPV()
        times.append(1000 * (time.perf_counter() - start))
    json.dump({"price": price, "ms": statistics.median(times[1:]), "version": ql.__version__}, sys.stdout)


main()
