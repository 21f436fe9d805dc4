import { build } from './build.js';

export default function beforeUnitTests() {
  build('server');
}
