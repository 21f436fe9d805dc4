import { mkdir, rename, rm } from 'node:fs/promises';
import type { Settings } from '../platform/config/settings.js';
import { OperatorError } from '../platform/errors/operator-error.js';
import { sameSecret } from '../platform/secrets/bearer-secrets.js';
import { SecretFiles } from '../platform/secrets/secret-files.js';
import { writePrivateFile } from './private-file.js';

export interface PlacedSecret {
  file: string | null;
  replaced: string | null;
  undo?(): Promise<void>;
}

export function checkAppSecret({ appSecret }: Settings, secret: string): void {
  if (appSecret !== undefined && !sameSecret(appSecret, secret))
    throw new OperatorError(
      "APP_SECRET is not the backup's secret. Set the one that the backed-up server used, or unset it to have the backup's written to DATA_DIR.",
    );
}

/** Another secret in the folder is set aside, since some other database may still need it. */
export async function placeSecret(settings: Settings, secret: string): Promise<PlacedSecret> {
  if (settings.appSecret !== undefined) return { file: null, replaced: null };
  const files = new SecretFiles(settings.dataDir);
  const [file, older] = [files.path, files.read()];
  if (older === secret) return { file, replaced: null };

  const replaced = older === undefined ? null : `${file}.replaced-${Date.now()}`;
  const undo = (): Promise<void> => (replaced ? rename(replaced, file) : rm(file, { force: true }));
  await mkdir(settings.dataDir, { recursive: true, mode: 0o700 });
  if (replaced) await rename(file, replaced);
  await writePrivateFile(file, false, (handle) => handle.writeFile(`${secret}\n`)).catch(
    async (error: unknown) => {
      await undo();
      throw error;
    },
  );
  return { file, replaced, undo };
}
