// Drives headless Chromium for browser.py. Each line in is a JSON array of an action's name and its
// arguments, and each line out is its result.
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const browser = await chromium.launch({
  executablePath: "/usr/bin/chromium",
  args: [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-accelerated-2d-canvas", // which is far slower on a software GPU
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
});

let page;
let log;

async function pointIn(selector, [xShare, yShare]) {
  await page.locator(selector).scrollIntoViewIfNeeded();
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return [x + xShare * width, y + yShare * height];
}

const actions = {
  async open(url, width, height, isPhone) {
    await page?.close();
    const device = { isMobile: isPhone, hasTouch: isPhone, deviceScaleFactor: isPhone ? 2 : 1 };
    page = await browser.newPage({ viewport: { width, height }, ...device });
    const { complaints, requests } = (log = { complaints: [], requests: [] });
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(String(error)));
    page.on("dialog", (dialog) => complaints.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(url);
  },
  log: () => log,
  waitFor: (selector) => page.locator(selector).waitFor(),
  text: (selector) => page.locator(selector).innerText(),
  value: (selector) => page.locator(selector).inputValue(),
  evaluate: (expression) => page.evaluate(expression),
  click: (selector) => page.locator(selector).click(),
  fill: (selector, text) => page.locator(selector).fill(text),
  choose: (selector, option) => page.locator(selector).selectOption(option),
  press: (key) => page.keyboard.press(key),
  hoverAt: async (selector, shares) => page.mouse.move(...(await pointIn(selector, shares))),
  clickAt: async (selector, shares) => page.mouse.click(...(await pointIn(selector, shares))),
  tapAt: async (selector, shares) => page.touchscreen.tap(...(await pointIn(selector, shares))),
  async drag(selector, from, to) {
    await actions.hoverAt(selector, from);
    await page.mouse.down();
    await page.mouse.move(...(await pointIn(selector, to)), { steps: 3 });
    await page.mouse.up();
  },
  async screenshot(path, selector) {
    await (selector ? page.locator(selector).screenshot({ path }) : page.screenshot({ path, fullPage: true }));
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  const [name, ...values] = JSON.parse(line);
  try {
    console.log(JSON.stringify({ result: (await actions[name](...values)) ?? null }));
  } catch (error) {
    console.log(JSON.stringify({ error: [String(error), ...(log?.complaints ?? [])].join("\n") }));
  }
}
await browser.close();
