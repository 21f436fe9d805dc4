import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { measured } from '../memory.js';
import { startFormhold } from '../processes.js';

const UPLOADS = 10;
const FILE_MB = 100;
const MEGABYTE = randomBytes(1 << 20);

function* bodyOf(megabytes) {
  yield '--bench\r\nContent-Disposition: form-data; name="file"; filename="large.bin"\r\n\r\n';
  for (let sent = 0; sent < megabytes; sent++) yield MEGABYTE;
  yield '\r\n--bench--\r\n';
}

async function upload(url, megabytes) {
  const outgoing = request(url, {
    method: 'POST',
    headers: { 'content-type': 'multipart/form-data; boundary=bench' },
  });
  const [[answer]] = await Promise.all([once(outgoing, 'response'), pipeline(bodyOf(megabytes), outgoing)]);
  if (answer.resume().statusCode !== 200) throw new Error(`An upload got ${answer.statusCode}.`);
}

export async function run() {
  const { api, pid } = await startFormhold();
  const { data: form } = await api('POST', '/forms', { name: 'Uploads' });
  await upload(form.endpoint, 1);

  const { seconds, riseMb } = await measured(pid, () =>
    Promise.all(Array.from({ length: UPLOADS }, () => upload(form.endpoint, FILE_MB))),
  );

  const { data } = await api('GET', `/forms/${form.id}/submissions`);
  const whole = data.filter(({ files }) => files[0].size_bytes === FILE_MB << 20).length;
  if (whole !== UPLOADS) throw new Error(`${whole} of ${UPLOADS} files were stored whole.`);
  console.log(`\nUploads: ${UPLOADS} of ${FILE_MB} MB at once, in ${seconds.toFixed(1)} s`);
  console.log(`rise in memory: ${riseMb} MB`);
}
