// The Chromium and the Firefox on the `PATH`, for tests. They can reach only this machine.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const BROWSER_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Firefox has no flag for that, so it looks up no name at all. */
const FIREFOX_SETTINGS = { "network.dns.disabled": true, "network.proxy.type": 0, "network.trr.mode": 5 };

const onPath = (...names) => names.flatMap((name) => process.env.PATH.split(delimiter).map((it) => join(it, name))).find(existsSync);

export function launchBrowser() {
  return chromium.launch({ executablePath: onPath("chromium"), args: BROWSER_FLAGS });
}

/** Playwright drives only a Firefox of its own, so this is Puppeteer's. */
export async function launchFirefox() {
  const { launch } = await import("puppeteer-core");
  return launch({ browser: "firefox", executablePath: onPath("firefox-esr", "firefox"), extraPrefsFirefox: FIREFOX_SETTINGS });
}
