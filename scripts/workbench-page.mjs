// The built workbench in a browser page, for tests and benchmarks.

/** Opens the workbench at `url` and waits for its grid. Outside requests are stopped and listed; so are page errors. */
export async function openWorkbench(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const outside = [];
  const errors = [];
  await context.route(
    (address) => !address.href.startsWith(url),
    (route) => {
      outside.push(route.request().url());
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => errors.push(error.message));
  // What the page's own security policy blocks never becomes a request, but is logged here.
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(url);
  await workbenchReady(page);
  return { page, outside, errors };
}

export async function workbenchReady(page) {
  // Rejects with the reason if the workbench cannot start.
  await page.evaluate(async () => void (await globalThis.sgpricerWorkbook));
  await page.waitForFunction(() => {
    const api = globalThis.univerAPI;
    return api.getCurrentLifecycleStage() >= api.Enum.LifecycleStages.Steady;
  });
}
