import { Module } from '@nestjs/common';
import { StorageModule } from '../platform/storage/storage.module.js';
import { Downloads } from './downloads.js';
import { FileLinks } from './file-links.js';
import { FileStore } from './file-store.js';
import { FilesController } from './files.controller.js';

@Module({
  imports: [StorageModule],
  controllers: [FilesController],
  providers: [Downloads, FileLinks, FileStore],
  exports: [FileLinks, FileStore],
})
export class FilesModule {}
