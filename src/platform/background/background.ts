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
  private readonly unfinished = new Set<Promise<unknown>>();

  add(task: BackgroundTask): void {
    this.tasks.push(task);
  }

  /** Makes a shutdown wait for work that goes on after its request's answer. */
  finishBeforeStop<Result>(work: Promise<Result>): Promise<Result> {
    this.unfinished.add(work);
    return work.finally(() => this.unfinished.delete(work));
  }

  async start(): Promise<void> {
    for (const task of this.tasks) {
      await task.start();
      this.started.push(task);
    }
  }

  async stop(): Promise<void> {
    await Promise.allSettled(this.unfinished);
    for (const task of this.started.splice(0).reverse()) await task.stop();
  }
}
