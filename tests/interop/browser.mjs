// Drives headless Chromium for browser.py. Each line in is a JSON array of an action's name and its
// arguments, and each line out is its result.
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const browser = await chromium.launch({
  executablePath: "/usr/bin/chromium",
  args: [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    // These two are far slower on a software GPU than without one.
    "--disable-accelerated-2d-canvas",
    "--disable-gpu-compositing",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
});

const tabs = new Map();
let page;
let log = { complaints: [], requests: [] };

/** A new tab costs more than most tests, so there is one for each size of screen. */
async function tabFor(width, height, isPhone) {
  const key = [width, height, isPhone].join();
  if (!tabs.has(key)) {
    const device = { isMobile: isPhone, hasTouch: isPhone, deviceScaleFactor: isPhone ? 2 : 1 };
    const tab = await browser.newPage({ viewport: { width, height }, ...device });
    tab.on("console", (message) => log.complaints.push(message.text()));
    tab.on("pageerror", (error) => log.complaints.push(String(error)));
    tab.on("dialog", (dialog) => log.complaints.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
    tab.on("request", (request) => log.requests.push(request.url()));
    tabs.set(key, tab);
  }
  return tabs.get(key);
}

async function pointIn(selector, [xShare, yShare]) {
  await page.locator(selector).scrollIntoViewIfNeeded();
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return [x + xShare * width, y + yShare * height];
}

/** Playwright can only tap, so fingers are moved through Chromium's own protocol. */
async function moveFingers(selector, strokes) {
  const STEPS = 4;
  const paths = [];
  for (const [from, to] of strokes) {
    paths.push([await pointIn(selector, from), await pointIn(selector, to)]);
  }
  const session = await page.context().newCDPSession(page);
  for (let step = 0; step <= STEPS; step++) {
    const between = (from, to) => from + (step / STEPS) * (to - from);
    const touchPoints = paths.map(([from, to], id) => ({ id, x: between(from[0], to[0]), y: between(from[1], to[1]) }));
    await session.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await session.detach();
}

const actions = {
  async open(url, width, height, isPhone) {
    page = await tabFor(width, height, isPhone);
    await page.goto("about:blank");
    log = { complaints: [], requests: [] };
    await page.goto(url);
  },
  async reload() {
    await page.reload();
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
  async type(selector, text) {
    await page.locator(selector).selectText();
    await page.keyboard.type(text);
  },
  hoverAt: async (selector, shares) => page.mouse.move(...(await pointIn(selector, shares))),
  clickAt: async (selector, shares) => page.mouse.click(...(await pointIn(selector, shares))),
  doubleClickAt: async (selector, shares) => page.mouse.dblclick(...(await pointIn(selector, shares))),
  tapAt: async (selector, shares) => page.touchscreen.tap(...(await pointIn(selector, shares))),
  async drag(selector, from, to) {
    await actions.hoverAt(selector, from);
    await page.mouse.down();
    await page.mouse.move(...(await pointIn(selector, to)), { steps: 3 });
    await page.mouse.up();
  },
  swipe: (selector, ...strokes) => moveFingers(selector, strokes),
  async download(selector, folder) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.locator(selector).click()]);
    const path = `${folder}/${download.suggestedFilename()}`;
    await download.saveAs(path);
    return path;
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
    console.log(JSON.stringify({ error: [String(error), ...log.complaints].join("\n") }));
  }
}
await browser.close();
