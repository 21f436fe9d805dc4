import { send } from './http.js';
import { createTeamWithMembers } from './members.js';
import { startReceiver } from './receiver.js';
import { eventually } from './scratch.js';

export const LOOPBACK_ONLY = { OUTBOUND_ALLOW: '127.0.0.1/32' };

export const answering =
  (status, headers = {}, body = '') =>
  (_, response) =>
    response.writeHead(status, headers).end(body);

/** A new team with a form, and a hook from that form to a new receiver. */
export async function hookedForm(server, settings = {}, respond) {
  const team = await createTeamWithMembers(server);
  const form = await team.createForm();
  const receiver = await startReceiver(respond);
  const url = `${receiver.url}/hooks/private-path`;
  const { body } = await team.post(`/forms/${form.id}/webhooks`, { url, ...settings });
  expect(body).toHaveProperty('secret');
  const path = `/forms/${form.id}/webhooks/${body.data.id}`;
  return {
    ...{ team, form, receiver, url, path, hook: body.data, secret: body.secret },
    submit: (json = { message: 'Hello' }) => send(`${server.url}/f/${form.public_id}`, { json }),
    /** Waits until the log, newest first, has these statuses, and gives it. */
    logShows: (...statuses) =>
      eventually(async () => {
        const { data } = (await team.get(`${path}/deliveries`)).body;
        expect(data.map(({ status }) => status)).toEqual(statuses);
        return data;
      }, 8000),
  };
}
