import { join } from 'node:path';
import type { Settings } from '../config/settings.js';
import { FolderStorage } from './folder-storage.js';
import type { Storage } from './storage.js';

export async function openStorage({ s3, dataDir }: Settings): Promise<Storage> {
  if (!s3) return new FolderStorage(join(dataDir, 'files'));
  const { S3Storage } = await import('./s3-storage.js');
  return new S3Storage(s3);
}
