import type { ServerResponse } from 'node:http';
import type { VNode } from 'preact';
import { hasRoomFor } from '../http/header-room.js';
import { Layout } from './layout.js';
import { sendPage } from './send-page.js';

const refreshTo = (location: string): VNode => <meta http-equiv="refresh" content={`0;url=${location}`} />;

/** For a browser that is set not to follow a refresh. */
const linkTo = (location: string): VNode => <a href={location}>Continue</a>;

/** Takes the browser onward from inside a page that is already shown. */
export function OnwardFragment(location: string): VNode {
  return (
    <div class="formhold-next">
      {refreshTo(location)}
      {linkTo(location)}
    </div>
  );
}

/** A target that is too long for a header goes in a page, which needs no script to lead there. */
export function sendRedirect(response: ServerResponse, status: 302 | 303, location: string): void {
  // Browsers apply a redirect's policy to the page that it leads to, which is often the owner's. This is their default.
  response.setHeader('Referrer-Policy', 'strict-origin-when-cross-origin');
  if (hasRoomFor(response, 'Location', location))
    return void response.writeHead(status, { Location: location, 'Content-Length': 0 }).end();
  response.statusMessage = 'OK';
  const page = (
    <Layout title="One moment" head={refreshTo(location)}>
      <h1>One moment</h1>
      <p>{linkTo(location)}</p>
    </Layout>
  );
  sendPage(response, page, { embeddable: true });
}
