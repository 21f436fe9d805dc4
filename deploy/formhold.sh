#!/bin/sh
# Goes in /usr/local/bin as `formhold`. Root runs it, and the command gets the service's user and settings.
set -eu
cd /etc/formhold
exec /usr/sbin/runuser -u formhold -- /usr/bin/node /opt/formhold/node_modules/formhold/bin/formhold.js "$@"
