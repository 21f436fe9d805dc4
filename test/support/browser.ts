import { chromium } from 'playwright-core';
import { describeWith, findProgram } from './programs.js';
import { atEnd } from './scratch.js';

const executablePath = findProgram(
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
);

const DISABLED_FEATURES = [
  // Chromium would render its address bar's pop-ups for each new context, at a second of CPU time.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,SpareRendererForSitePerProcess',
  // This list replaces Playwright's own, so it repeats what keeps pages predictable and the browser offline.
  'AvoidUnnecessaryBeforeUnloadCheckSync,AvoidCorsURLLoaderRestartOnRedirect,DestroyProfileOnBrowserClose',
  'HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,PaintHolding,ThirdPartyStoragePartitioning',
  'AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch',
];

export const describeInBrowser = describeWith(executablePath, 'Chromium');

export async function launchBrowser() {
  const args = ['--disable-gpu', '--disable-quic', `--disable-features=${DISABLED_FEATURES.join(',')}`];
  const browser = await chromium.launch({ executablePath, args });
  atEnd(() => browser.close());
  return browser;
}
