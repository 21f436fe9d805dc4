import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { Background } from './background/background.js';
import { Housekeeping } from './background/housekeeping.js';
import { Settings } from './config/settings.js';
import { Broadcast } from './database/broadcast.js';
import { Database } from './database/database.js';
import { SlowReads } from './database/slow-reads.js';
import { ErrorFilter } from './errors/error.filter.js';
import { Doors } from './http/doors.js';
import { Gateway } from './http/gateway.js';
import { InputPipe } from './input/input.pipe.js';
import { JsonBodyInterceptor } from './input/json-body.interceptor.js';
import { Log } from './logging/log.js';
import { Metrics } from './metrics/metrics.js';
import { openMetrics } from './metrics/open-metrics.js';
import { SafePatterns } from './patterns/safe-patterns.js';
import type { Runtime } from './runtime.js';
import { Keyring } from './secrets/keyring.js';
import { SecretWatch } from './secrets/secret-watch.js';

@Module({})
export class PlatformModule {
  static on(runtime: Runtime): DynamicModule {
    const shared = [
      { provide: Settings, useValue: runtime.settings },
      { provide: Log, useValue: runtime.log },
      { provide: Database, useValue: runtime.database },
      { provide: Keyring, useValue: runtime.keyring },
      { provide: Metrics, useFactory: () => openMetrics(runtime) },
      Background,
      Broadcast,
      SlowReads,
      Housekeeping,
      Doors,
      ErrorFilter,
      Gateway,
      SafePatterns,
    ];
    return {
      module: PlatformModule,
      global: true,
      providers: [
        ...shared,
        SecretWatch,
        { provide: APP_FILTER, useExisting: ErrorFilter },
        { provide: APP_INTERCEPTOR, useClass: JsonBodyInterceptor },
        { provide: APP_PIPE, useClass: InputPipe },
      ],
      exports: shared,
    };
  }
}
