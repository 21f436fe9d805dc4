// Nest ships only ES modules and some of its plug-ins only CommonJS, so tests run everything as CommonJS.
const ES_ONLY_PACKAGES = [
  'file-type',
  'strtok3',
  'token-types',
  'uint8array-extras',
  '@tokenizer',
  '@borewit',
  '@nestjs',
  'preact',
  'openid-client',
  'oauth4webapi',
  'jose',
  'oidc-provider',
  'quick-lru',
  'nanoid',
  'eta',
  'marked',
  'franc-min',
  'trigram-utils',
  'n-gram',
  'collapse-white-space',
];

const swcOptions = {
  module: { type: 'commonjs' },
  jsc: {
    target: 'es2022',
    parser: { syntax: 'typescript', decorators: true, tsx: true },
    transform: {
      legacyDecorator: true,
      decoratorMetadata: true,
      useDefineForClassFields: false,
      react: { runtime: 'automatic', importSource: 'preact' },
    },
  },
};

export default {
  roots: ['<rootDir>/test'],
  testRegex: '\\.test\\.ts$',
  transform: { '\\.(tsx?|m?js)$': ['@swc/jest', swcOptions] },
  transformIgnorePatterns: [`/node_modules/(?!(${ES_ONLY_PACKAGES.join('|')})/)`, '/dist/src/'],
  moduleNameMapper: {
    '^file-type$': '<rootDir>/node_modules/file-type/core.js',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  globalSetup: '<rootDir>/test/support/start-postgres.js',
  globalTeardown: '<rootDir>/test/support/stop-postgres.js',
  setupFiles: ['reflect-metadata'],
  testTimeout: 60_000,
  // Three keep two cores busy while tests wait for retries and leases.
  maxWorkers: 3,
  workerIdleMemoryLimit: '1GB',
};
