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

// Jest prepares only the tiers that have a test to run.
const tier = (name) => ({
  displayName: name,
  roots: [`<rootDir>/test/${name}`],
  testRegex: '\\.test\\.ts$',
  transform: { '\\.tsx?$': ['@swc/jest', swcOptions] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  runtime: '<rootDir>/test/support/jest/runtime.js',
  testEnvironment: '<rootDir>/test/support/jest/environment.js',
  // Shared modules outlive a test file, so Jest must not empty them after it.
  testEnvironmentOptions: { globalsCleanup: 'off' },
  globalSetup: `<rootDir>/test/support/jest/before-${name}.js`,
});

export default {
  projects: ['unit', 'api', 'browser'].map(tier),
  globalTeardown: '<rootDir>/test/support/jest/after-all.js',
  testTimeout: 60_000,
  // Three keep two cores busy while tests wait for retries and leases.
  maxWorkers: 3,
  // On a busy machine a worker needs more than the default half second to end.
  workerGracefulExitTimeout: 5000,
};
