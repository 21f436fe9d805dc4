import { chromium } from 'playwright-core';
import { describeWith, findProgram } from './programs.js';
import { atEnd } from './scratch.js';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');

export const describeInBrowser = describeWith(executablePath, 'Chromium');

export async function launchBrowser() {
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  atEnd(() => browser.close());
  return browser;
}
