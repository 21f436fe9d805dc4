export const PASSWORD = 'correct horse battery';

export const cookieOf = (answer) => answer.headers['set-cookie'][0].split(';')[0];
export const tokenIn = (link) => link.split('/').at(-1);

/** A client of the API that sends the cookie which `answer` set. */
export const sessionOf = (server, answer, headers = {}) =>
  server.api(undefined, { cookie: cookieOf(answer), ...headers });

export const signIn = (server, email, password = PASSWORD, options = {}) =>
  server.api().post('/auth/sign-in', { email, password }, options);
