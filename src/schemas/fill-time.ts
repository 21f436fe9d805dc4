/** A post within this many whole seconds of its `_ts` is taken for a robot's. Our own scripts wait it out. */
export const TOO_FAST_SECONDS = 2;
