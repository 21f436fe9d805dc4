import { Injectable } from '@nestjs/common';

export interface BackgroundTask {
  start(): Promise<void> | void;
  stop(): Promise<void> | void;
}

/** Work that runs only while the process serves. Operator commands load the same modules and start none of it. */
@Injectable()
export class Background {
  private readonly tasks: BackgroundTask[] = [];
  private readonly started: BackgroundTask[] = [];

  add(task: BackgroundTask): void {
    this.tasks.push(task);
  }

  async start(): Promise<void> {
    for (const task of this.tasks) {
      await task.start();
      this.started.push(task);
    }
  }

  async stop(): Promise<void> {
    for (const task of this.started.splice(0).reverse()) await task.stop();
  }
}
