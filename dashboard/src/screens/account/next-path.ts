const HOME = '/app/';

/** Where to go after signing in: `next` if it is a path of `origin`, and otherwise the dashboard. */
export function nextPath(next: string | null, origin: string): string {
  if (!next?.startsWith('/')) return HOME;
  try {
    const url = new URL(next, origin);
    // "/.//host" stays on the origin, but leaves a path that a browser would read as a host.
    if (url.origin !== origin || url.pathname.startsWith('//')) return HOME;
    return url.pathname + url.search + url.hash;
  } catch {
    return HOME;
  }
}
