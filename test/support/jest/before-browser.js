import beforeApiTests from './before-api.js';
import { build } from './build.js';

export default async function beforeBrowserTests() {
  build('dashboard');
  await beforeApiTests();
}
