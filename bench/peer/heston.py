"""QuantLib's best for Heston. Reads {trade, market} as JSON, and writes its price and its fit, each with a time in ms."""

import json
import math
import statistics
import sys
import time

import QuantLib as ql

TODAY = ql.Date(1, 1, 2025)
DAYS = ql.Actual365Fixed()


def curve(rate):
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAYS))


def heston(terms, parameters):
    spot = ql.QuoteHandle(ql.SimpleQuote(terms["spots"][0]))
    return ql.HestonModel(ql.HestonProcess(curve(terms["rate"]), curve(0.0), spot, *parameters))


def timed(prepare, count):
    """The last value and the median time of warm calls, each on fresh objects so that nothing is cached."""
    times = []
    for _ in range(count):
        call = prepare()
        start = time.perf_counter()
        value = call()
        times.append(1000 * (time.perf_counter() - start))
    return {"value": value, "ms": statistics.median(times[1:])}


def pricing(trade):
    payoff = ql.PlainVanillaPayoff(ql.Option.Call, trade["strike"])
    option = ql.VanillaOption(payoff, ql.EuropeanExercise(TODAY + round(365 * trade["maturity"])))
    model = heston(trade, [trade[term] for term in ("v0", "kappa", "theta", "xi", "rho")])
    option.setPricingEngine(ql.ExponentialFittingHestonEngine(model))
    return option.NPV


def calibration(market):
    model = heston(market, [0.1, 1.0, 0.1, 0.5, -0.5])
    engine = ql.AnalyticHestonEngine(model, 64)
    (_, *strikes), *rows = market["volSurface"]
    helpers = [
        ql.HestonModelHelper(
            ql.Period(round(365 * expiry), ql.Days),
            ql.NullCalendar(),
            market["spots"][0],
            strike,
            ql.QuoteHandle(ql.SimpleQuote(vol)),
            curve(market["rate"]),
            curve(0.0),
            ql.BlackCalibrationHelper.ImpliedVolError,
        )
        for expiry, *vols in rows
        for strike, vol in zip(strikes, vols)
    ]
    for helper in helpers:
        helper.setPricingEngine(engine)

    def call():
        model.calibrate(helpers, ql.LevenbergMarquardt(1e-8, 1e-8, 1e-8), ql.EndCriteria(400, 40, 1e-8, 1e-8, 1e-8))
        return math.sqrt(statistics.fmean(helper.calibrationError() ** 2 for helper in helpers))

    return call


def main():
    request = json.load(sys.stdin)
    ql.Settings.instance().evaluationDate = TODAY
    price = timed(lambda: pricing(request["trade"]), 500)
    json.dump({"price": price, "fit": timed(lambda: calibration(request["market"]), 4)}, sys.stdout)


main()
