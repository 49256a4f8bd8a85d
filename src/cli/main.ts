// The sgpricer command. Paths are those of the bundle, lib/cli.js.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { RETURNS, SPLITS, splitList } from "../history/options.js";
import { messageOf } from "../workers/errors.js";
import { calibrateCommand } from "./calibrate.js";
import { covCommand } from "./cov.js";
import { systemMessage } from "./input.js";
import { priceCommand } from "./price.js";
import { riskCommand } from "./risk.js";
import { serve } from "./serve.js";
import { STATUS } from "./status.js";
import { printable } from "./terminal.js";

const USUAL_PORT = 8080;
const DIST = new URL("../dist/", import.meta.url);
const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")) as {
  version: string;
};

const PRICE_HELP = `
A JSON trade is an object of terms. A CSV book has a trade in each row, under a
header of terms, with a column for each entry of a list:

  id,type,strike,maturity,rate,spots[1],spots[2],vols[1],vols[2],correlation
  A1,put,100,1,5%,100,100,30%,20%,0.4
  A2,call,95,0.5,5%,100,,25%,,

Results come in the order of the input. The exit status is 1 if any trade was
refused or did not converge, and 2 if the file could not be read.`;

const MARKET_HELP = "terms that the trades share: a CSV term sheet, or a JSON object";

const RISK_HELP = `
  market.csv         book.csv                                 scenarios.csv
  ticker,ACME,BOLT   ticker,type,strike,maturity,position     scenario,spotShift,spotShift[BOLT]
  spots,100,50       ACME,put,95,6M,-200                      Crash,-20%,
  vols,30%,25%       ACME;BOLT,call,75,1Y,100                 Takeover,,35%
  correlation,0.4
  rate,4%

If any trade is refused or does not converge there is no total, and the exit
status is 1. It is 2 if a file could not be read.`;

function toNumber(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("It must be a number.");
}

/** The option may also be repeated. */
function toList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...splitList(text)];
}

async function serveCommand({ port }: { port?: number }): Promise<number> {
  if (!existsSync(new URL("index.html", DIST))) throw new Error("The workbench is not built. Run npm run build.");
  const root = fileURLToPath(DIST);
  const server = await serve({ root, port: port ?? USUAL_PORT }).catch((failure: Error) => {
    const isTaken = (failure.cause as NodeJS.ErrnoException | undefined)?.code === "EADDRINUSE";
    if (port === undefined && isTaken) return serve({ root });
    throw failure;
  });
  const interrupted = once(process, "SIGINT");
  const isUsual = port !== undefined || new URL(server.url).port === String(USUAL_PORT);
  const kept = isUsual
    ? "Your browser keeps your workbooks for this address, so use the same port next time."
    : `Port ${USUAL_PORT} is taken. Your browser keeps workbooks for each port apart, so those from there will not show.`;
  console.log(`The workbench is at ${server.url}\n${kept}\nPress Ctrl+C to stop.`);
  await interrupted;
  await server.close();
  return STATUS.done;
}

function exitingWith<Args extends unknown[]>(command: (...args: Args) => Promise<number>) {
  return async (...args: Args) => void (process.exitCode = await command(...args));
}

const program = new Command("sgpricer")
  .description("Multi-asset option prices with error bars.")
  .version(version, undefined, "print the version")
  .helpOption(undefined, "print this help")
  .helpCommand(false)
  .showHelpAfterError("Add --help for the usage.")
  .exitOverride();

program
  .command("price")
  .description("price a JSON trade, a JSON list of trades, or a CSV book")
  .argument("<file>", "the trades, or - for standard input")
  .option("--market <file>", MARKET_HELP)
  .option("--greeks", "add delta, gamma, vega, cega, theta and rho")
  .option("--json", "print JSON in place of CSV")
  .option("--workers <n>", "how many threads share the work (default: one a core)", toNumber)
  .addHelpText("after", PRICE_HELP)
  .action(exitingWith(priceCommand));

program
  .command("risk")
  .description("net a book's value and Greeks, or find its profit in scenarios")
  .argument("<book>", "the trades, as for price, or - for standard input")
  .option("--market <file>", MARKET_HELP)
  .option("--scenarios <file>", "a CSV table headed by shifts, or a JSON list of them")
  .option("--json", "print JSON in place of CSV")
  .option("--workers <n>", "how many threads share the work (default: one a core)", toNumber)
  .addHelpText("after", RISK_HELP)
  .action(exitingWith(riskCommand));

program
  .command("calibrate")
  .description("fit a model to a volatility surface, and print its term sheet")
  .argument("<file>", "a market with a volSurface: a CSV term sheet or a JSON object, or - for standard input")
  .option("--model <name>", "heston, schobelzhu or kou (default: the file's model)")
  .option("--market <file>", "more of the market's terms, which the file overrides")
  .option("--json", "print JSON in place of CSV")
  .action(exitingWith(calibrateCommand));

program
  .command("cov")
  .description("estimate the annual covariance of CSV price histories")
  .argument("<files...>", "histories to join by date, as vendors send them, or - for standard input")
  .option("--periods-per-year <n>", "the rows in a year (default: what the dates show, or 252)", toNumber)
  .option("--decay <x>", "for exponential weights, such as 0.94 (default: equal weights)", toNumber)
  .option("--columns <list>", "the assets, headings or column numbers to take, in order", toList)
  .addOption(new Option("--returns <kind>", "the numbers are returns, not prices").choices(RETURNS))
  .addOption(new Option("--splits <action>", "what to do with a likely split (default: refuse)").choices(SPLITS))
  .option("--real-moves <list>", "the dates or rows of moves that are no splits", toList)
  .option("--json", "print JSON in place of CSV")
  .action(exitingWith(covCommand));

program
  .command("serve")
  .description("serve the workbench and the add-in on loopback")
  .addOption(
    new Option("--port <n>", `0 for any free port (default: ${USUAL_PORT}, or any if that is taken)`)
      .env("PORT")
      .argParser(toNumber),
  )
  .action(exitingWith(serveCommand));

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has had enough, such as head, is no fault to report.
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  if (error.code !== "EPIPE") console.error(`sgpricer: cannot write the results: ${systemMessage(error)}.`);
  process.exit(error.code === "EPIPE" ? STATUS.pipeClosed : STATUS.refused);
});
// The results still count if nobody reads the messages.
process.stderr.on("error", () => {});

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) console.error(`sgpricer: ${printable(messageOf(error))}`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? STATUS.done : STATUS.refused;
});
