import S3rver from 's3rver';
import { atEnd, scratchFolder } from './scratch.js';

/** An S3 server on loopback, until the test file ends. Returns the settings that point at it. */
export async function startS3() {
  const server = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory: scratchFolder(),
    configureBuckets: [{ name: 'formhold' }],
  });
  const { port } = await server.run();
  atEnd(() => {
    server.httpServer.closeAllConnections();
    return server.close();
  });
  return {
    S3_ENDPOINT: `http://127.0.0.1:${port}`,
    S3_BUCKET: 'formhold',
    S3_ACCESS_KEY_ID: 'S3RVER',
    S3_SECRET_ACCESS_KEY: 'S3RVER',
  };
}
