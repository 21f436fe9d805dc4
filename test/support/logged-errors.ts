const spies = [];

afterEach(() => {
  for (const spy of spies.splice(0)) spy.mockRestore();
});

/**
 * For a test that provokes errors: until it ends, those whose cause matches `expected` are collected in the
 * returned list instead of printed. Any other error is still printed.
 */
export function captureErrors(server, expected) {
  const { log } = server.runtime;
  const print = log.error.bind(log);
  const captured = [];
  spies.push(
    jest.spyOn(log, 'error').mockImplementation((message, facts) => {
      if (expected.test(facts?.error?.message)) captured.push(message);
      else print(message, facts);
    }),
  );
  return captured;
}
