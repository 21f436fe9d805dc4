import { Module } from '@nestjs/common';
import { Settings } from '../config/settings.js';
import { openStorage } from './open-storage.js';
import { StorageWatch } from './storage-watch.js';
import { Storage } from './storage.js';

@Module({
  providers: [{ provide: Storage, useFactory: openStorage, inject: [Settings] }, StorageWatch],
  exports: [Storage],
})
export class StorageModule {}
